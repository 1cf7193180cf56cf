import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { stringify } from "yaml";
import { succeed } from "./cli.js";
import { folderWith } from "./files.js";

/** A PDF's text with its positions, in points from the top left, as pdf.js reads them. */
export async function readPdf(path) {
  const document = await getDocument({ data: new Uint8Array(readFileSync(path)), verbosity: 0 }).promise;
  const labels = await document.getPageLabels();
  const pages = [];
  for (const [index, label] of labels.entries()) {
    const page = await document.getPage(index + 1);
    const [, , width, height] = page.view;
    const items = (await page.getTextContent()).items
      .filter(({ str }) => str.trim())
      .map(({ str, transform, width: across }) => ({
        text: str.trim(),
        left: transform[4],
        right: transform[4] + across,
        baseline: height - transform[5],
        size: transform[0],
      }));
    pages.push({
      label,
      width,
      height,
      items,
      isRecto: index % 2 === 0,
      text: items.map(({ text }) => text).join(" "),
      source: page,
    });
  }
  return { document, pages, text: pages.map(({ text }) => text).join("\n") };
}

export async function bookFrom(definition, files = {}) {
  const cwd = folderWith({ "book.yaml": stringify(definition), ...files });
  const { stderr } = await succeed("build book.yaml", { cwd });
  return { ...(await readPdf(join(cwd, "output/book/book.pdf"))), stderr, folder: join(cwd, "output/book") };
}

export const isFigure = ({ text }) => /^-?\d+\.\d+$/.test(text);

export function linesOf(page) {
  const lines = new Map();
  for (const item of page.items) {
    const key = Math.round(item.baseline * 4);
    lines.set(key, [...(lines.get(key) ?? []), item]);
  }
  return [...lines].sort(([a], [b]) => a - b).map(([, items]) => items.sort((a, b) => a.left - b.left));
}

/** Reads figures as a person would: the ages to the left, and the head that stands above. */
export function readFigures(page) {
  const lines = linesOf(page);
  const isHeadLine = (line) =>
    line.some(({ text }) => /^(Ages?|Elder)\b/.test(text)) && line[0].baseline > 60 && line[0].size < 9;
  return lines.flatMap((line, position) =>
    line.filter(isFigure).flatMap((figure) => {
      const stub = line.findLast((item) => item.left < figure.left && /^\d+((-|, | & )\d+)*$/.test(item.text));
      const heads = lines.slice(0, position).findLast(isHeadLine);
      if (!stub || !heads || isHeadLine(line)) return [];
      const over = page.items.filter(
        (item) =>
          Math.abs(item.baseline - heads[0].baseline) < 11.5 &&
          item.left < figure.right &&
          item.right > figure.left &&
          /^\d/.test(item.text) &&
          item.baseline < figure.baseline,
      );
      return [
        {
          ...figure,
          ages: stub.text.match(/\d+/g).map(Number),
          head: Number.parseFloat(over[0]?.text),
          block: heads[0].baseline,
        },
      ];
    }),
  );
}

export const TEN_AGES = "age,lx\n60,100\n61,92\n62,80\n63,71\n64,55\n65,40\n66,31\n67,18\n68,9\n69,2\n70,0\n";
