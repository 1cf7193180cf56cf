// Remakes scans/ from a built milne.pdf: node test/books/make-scans.js output/milne/milne.pdf
// Each page is made small, askew, blurred and speckled before tesseract reads it. Needs poppler, ImageMagick and tesseract.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const pdf = process.argv[2];
const work = mkdtempSync(join(tmpdir(), "annuity-scans-"));
const scans = new URL("scans/", import.meta.url);
const run = (program, ...args) =>
  execFileSync(program, args.map(String), {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: { ...process.env, OMP_THREAD_LIMIT: "1" },
  });
const pages = run("pdftotext", "-layout", pdf, "-").split("\f");

/** `layout` is tesseract's: 6 reads straight across the page, and 11 gives each scrap of text a line. */
function scan(name, firstRow, layout, formats) {
  const page = pages.findIndex((text) => firstRow.test(text)) + 1;
  const [clean, poor] = [join(work, "clean"), join(work, "poor.png")];
  run("pdftoppm", "-f", page, "-l", page, "-r", 130, "-gray", "-singlefile", pdf, clean);
  const damage =
    "-gravity north -crop 100%x50%+0+0 +repage -background white -rotate 0.4 -blur 0x0.7 -seed 1 -attenuate 0.5 +noise Gaussian";
  run("convert", `${clean}.pgm`, ...damage.split(" "), poor);
  run("tesseract", poor, join(work, name), "--psm", layout, ...formats);
  for (const format of formats) {
    const file = `${name}.${format === "alto" ? "xml" : format}`;
    const text = readFileSync(join(work, file), "utf8").replaceAll(`${work}/`, "");
    writeFileSync(new URL(format === "txt" ? file : `${file}.gz`, scans), format === "txt" ? text : gzipSync(text));
  }
}

mkdirSync(scans, { recursive: true });
scan("single", /^ *0 +17.320/m, 6, ["txt", "alto"]);
scan("joint", /^ *0 ?& ?4 +14.113/m, 11, ["txt", "hocr"]);
rmSync(work, { recursive: true });
