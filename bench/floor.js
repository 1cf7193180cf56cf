// The least that any program must do to make a built folder: deflate, hash and write its CSVs and page streams.
import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { timed } from "./timing.js";

/** Reads the folder, and returns the contestant. Each CSV is written plain and deflated, as for the zip. */
export function floorOf(folder, scratchFile) {
  const { files } = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  const read = (some) => some.map(({ path }) => readFileSync(join(folder, path)));
  const csvs = read(files.filter(({ fields }) => fields));
  const books = read(files.filter(({ pages }) => pages > 0)).map(pageStreams);
  const deflated = (bytes) => deflateSync(bytes, { level: 1 });
  const write = (pieces) => {
    const [file, hash] = [openSync(scratchFile, "w"), createHash("sha256")];
    for (const piece of pieces) {
      writeSync(file, piece);
      hash.update(piece);
    }
    hash.digest();
    closeSync(file);
  };
  return () =>
    timed(() => {
      for (const csv of csvs) for (const bytes of [csv, deflated(csv)]) write([bytes]);
      for (const pages of books) write(pages.map(deflated));
    });
}

function pageStreams(pdf) {
  const streams = [];
  for (let at = pdf.indexOf(">>\nstream\n"); at >= 0; at = pdf.indexOf(">>\nstream\n", at + 1)) {
    const dictionary = pdf.toString("latin1", pdf.lastIndexOf(" obj\n", at), at);
    const [start, length] = [at + ">>\nstream\n".length, Number(/\/Length (\d+)/.exec(dictionary)[1])];
    const bytes = dictionary.includes("FlateDecode") ? inflateSync(pdf.subarray(start, start + length)) : undefined;
    // Fonts and their maps are streams too.
    if (bytes?.includes("]TJ") || bytes?.includes("] TJ")) streams.push(bytes);
    at = start + length;
  }
  return streams;
}
