// The floor for collating a PDF: taking out its text with the same library, and no more.
// own-volumes.js runs this, and preloads what Node 20 lacks.
import { readFileSync } from "node:fs";
import { getDocumentProxy } from "unpdf";

const document = await getDocumentProxy(new Uint8Array(readFileSync(process.argv[2])), { verbosity: 0 });
let characters = 0;
for (let number = 1; number <= document.numPages; number++) {
  const page = await document.getPage(number);
  for (const { str = "" } of (await page.getTextContent()).items) characters += str.length;
  page.cleanup();
}
console.log(characters);
