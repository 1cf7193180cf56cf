// The plain ways to write Carlisle's joint annuities, each a whole program: plain-rivals.js RIVAL FOLDER RATE…
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { grid, loadMortality } from "../dist/index.js";

const [rival, folder, ...rates] = process.argv.slice(2);
const table = await loadMortality("carlisle");
const size = table.living.length;
const gridAt = (rate) => grid("annuity-joint", { table, rate: Number(rate) }).values;
const [ROWS, COLUMNS] = [53, 14];

function save(name, bytes) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), bytes);
  createHash("sha256").update(bytes).digest();
}

function saveCsv(rowsAt) {
  const bytes = Buffer.concat(["rate,x,y,value\n", ...rates.map(rowsAt)].map((text) => Buffer.from(text)));
  save("plain.csv", bytes);
  save("plain.deflated", deflateSync(bytes, { level: 1 }));
}

/** Each pair once, as a book prints them, in rows. */
function bookRows() {
  const figures = rates.flatMap((rate) => [...gridAt(rate).filter((_, at) => at % size <= at / size)]);
  return Array.from({ length: Math.ceil(figures.length / COLUMNS) }, (_, row) =>
    figures.slice(row * COLUMNS, (row + 1) * COLUMNS).map((value) => value.toFixed(3)),
  );
}

const RIVALS = {
  "template strings": () =>
    saveCsv((rate) => {
      const values = gridAt(rate);
      let text = "";
      for (let x = 0; x < size; x++)
        for (let y = 0; y < size; y++) text += `${rate},${x},${y},${values[x * size + y].toFixed(6)}\n`;
      return text;
    }),

  async "csv-stringify"() {
    const { stringify } = await import("csv-stringify/sync");
    saveCsv((rate) =>
      stringify(Array.from(gridAt(rate), (value, at) => [rate, Math.floor(at / size), at % size, value.toFixed(6)])),
    );
  },

  /** Bare figures in a font that every reader has: no ages, heads, rules, contents or preface. */
  "bare PDF operators"() {
    const rows = bookRows();
    const objects = ["<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Courier>>"];
    const kids = [];
    for (let first = 0; first < rows.length; first += ROWS) {
      const lines = rows.slice(first, first + ROWS).map((row) => `(${row.map((text) => text.padStart(8)).join("")})'`);
      const content = deflateSync(`BT/F 7 Tf 14 TL 50 810 Td${lines.join("\n")} ET`, { level: 1 }).toString("latin1");
      objects.push(`<</Length ${content.length}/Filter/FlateDecode>>stream\n${content}\nendstream`);
      objects.push(`<</Type/Page/Parent 2 0 R/Contents ${objects.length} 0 R>>`);
      kids.push(`${objects.length} 0 R`);
    }
    objects[1] = `<</Type/Pages/Count ${kids.length}/Kids[${kids.join(" ")}]/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>>>`;
    let [pdf, index] = ["%PDF-1.4\n", `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`];
    for (const [number, object] of objects.entries()) {
      index += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
      pdf += `${number + 1} 0 obj\n${object}\nendobj\n`;
    }
    const trailer = `trailer<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${pdf.length}\n%%EOF\n`;
    save("plain.pdf", Buffer.from(pdf + index + trailer, "latin1"));
  },

  /** A node for each cell, in the face of the milne template. */
  async pdfmake() {
    const pdfmake = (await import("pdfmake")).default;
    const face = createRequire(import.meta.url).resolve(
      "@expo-google-fonts/old-standard-tt/OldStandardTT_400Regular.ttf",
    );
    pdfmake.setFonts({ face: { normal: face } });
    pdfmake.setUrlAccessPolicy(() => false);
    pdfmake.setLocalAccessPolicy((path) => path === face);
    const body = bookRows().map((row) =>
      Array.from({ length: COLUMNS }, (_, column) => ({ text: row[column] ?? "", alignment: "right" })),
    );
    const document = { content: [{ table: { body } }], defaultStyle: { font: "face", fontSize: 7 } };
    save("plain.pdf", await pdfmake.createPdf(document).getBuffer());
  },
};

await RIVALS[rival]();
