// Assembles row-kernel.wat into the JSON beside it, so that running the source needs no assembler.
// A test fails if it is stale.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import loadWabt from "wabt";

const beside = (ending) => new URL(`../pipeline/compute/row-kernel.${ending}`, import.meta.url);

export async function assembleRowKernel() {
  const module = (await loadWabt()).parseWat("row-kernel.wat", readFileSync(beside("wat"), "utf8"));
  module.validate();
  return { base64: Buffer.from(module.toBinary({}).buffer).toString("base64") };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  writeFileSync(beside("json"), `${JSON.stringify(await assembleRowKernel(), null, 2)}\n`);
