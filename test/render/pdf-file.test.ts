import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { expect, test } from "vitest";
import { PdfFile, text } from "../../pipeline/render/pdf/bind/pdf-file.js";

function pdfTitled(title) {
  const pieces = [];
  const pdf = new PdfFile((bytes) => pieces.push(bytes));
  const Pages = pdf.reserve();
  const page = pdf.add({
    Type: "Page",
    Parent: Pages,
    MediaBox: [0, 0, 9, 9],
    Contents: pdf.addStream(Buffer.from("q Q")),
  });
  pdf.add({ Type: "Pages", Kids: [page], Count: 1 }, Pages);
  pdf.finish({ Pages }, { Title: text(title) });
  return Buffer.concat(pieces);
}

test.each([") >> /Author (x", "C:\\new\\(1", "Süßmilch, 生命表 𝔞"])("the title %s stays text", async (title) => {
  const { info } = await (await getDocument({ data: new Uint8Array(pdfTitled(title)) }).promise).getMetadata();
  expect([info.Title, info.Author]).toEqual([title, undefined]);
});

test("the table of objects gives the byte at which each starts, in whatever order they were added", () => {
  const pdf = pdfTitled("£1").toString("latin1");
  const table = pdf.slice(Number(/startxref\n(\d+)/.exec(pdf)[1]));
  const found = [...table.matchAll(/^(\d{10}) 00000 n $/gm)].map(([, offset]) => pdf.substr(Number(offset), 7));
  expect(table).toMatch(/^xref\n0 6\n/);
  expect(found).toEqual(["1 0 obj", "2 0 obj", "3 0 obj", "4 0 obj", "5 0 obj"]);
});
