// The plain way to set a table: pdfmake, a node for each cell, in the same face. Prints its figures and seconds.
import { createRequire } from "node:module";
import pdfmake from "pdfmake";

const [PAGES, ROWS, COLUMNS] = [100, 53, 14];
const face = createRequire(import.meta.url).resolve("@expo-google-fonts/old-standard-tt/OldStandardTT_400Regular.ttf");
pdfmake.setFonts({ face: { normal: face } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path === face);

const { grid, loadMortality } = await import("../dist/index.js");
const table = await loadMortality("carlisle");
const values = [3, 3.5, 4, 4.5, 5, 5.5, 6].flatMap((rate) => [...grid("annuity-joint", { table, rate }).values]);

const start = performance.now();
const body = Array.from({ length: PAGES * ROWS }, (_, row) =>
  values.slice(row * COLUMNS, (row + 1) * COLUMNS).map((value) => ({ text: value.toFixed(3), alignment: "right" })),
);
await pdfmake.createPdf({ content: [{ table: { body } }], defaultStyle: { font: "face", fontSize: 7 } }).getBuffer();
console.log(JSON.stringify({ figures: PAGES * ROWS * COLUMNS, seconds: (performance.now() - start) / 1000 }));
