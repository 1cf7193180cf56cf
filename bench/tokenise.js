// The rival of scan: reads every file of a folder, and takes out its numbers.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

let total = 0;
for (const name of readdirSync(process.argv[2])) {
  const text = readFileSync(join(process.argv[2], name), "utf8");
  for (const [number] of text.matchAll(/\d*[.,·∙*'-]?\d+/g)) total += Number(number.replace(/\D/, ".")) || 0;
}
console.log(total);
