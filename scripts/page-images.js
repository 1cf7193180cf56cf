// Makes the README's page images from the built library, in output/ or the folder given. Needs pdftoppm, from Poppler.
import { execFileSync } from "node:child_process";

/** Sheets of each PDF, counted from its title page. */
const PAGES = { price: 10, milne: 28, "irs-2010cm": 328 };
const [output = "output"] = process.argv.slice(2);

for (const [volume, page] of Object.entries(PAGES)) {
  const options = ["-f", page, "-l", page, "-png", "-singlefile", "-scale-to", 900].map(String);
  const colour = volume.startsWith("irs") ? [] : ["-gray"];
  execFileSync("pdftoppm", [...options, ...colour, `${output}/${volume}/${volume}.pdf`, `docs/images/${volume}`]);
}
