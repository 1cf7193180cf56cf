// Makes the README's page images from the built library. Needs pdftoppm, from Poppler.
import { execFileSync } from "node:child_process";

const PAGES = { price: 10, milne: 28, "irs-2010cm": 322 };

for (const [volume, page] of Object.entries(PAGES)) {
  const pages = ["-f", page, "-l", page].map(String);
  execFileSync("pdftoppm", [
    ...pages,
    "-png",
    "-gray",
    "-singlefile",
    "-scale-to",
    "900",
    `output/${volume}/${volume}.pdf`,
    `docs/images/${volume}`,
  ]);
}
