import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { sha256 } from "../checksum.js";
import { InputError, quote } from "../errors.js";
import { packagePath } from "../package-files.js";
import { checksumOf } from "../publish/files.js";
import type { Inputs } from "../publish/manifest.js";
import type { Volume } from "../volume.js";

/** Everything that a volume's bytes depend on. No path is among it, so a folder can be moved. */
export function inputsOf(volume: Volume, date: Date | undefined): Inputs {
  const tables = [
    ...volume.lives.map(({ mortality }) => mortality),
    ...volume.originals.flatMap((original) => original.tables),
  ];
  const data = [...tables.map(({ checksum }) => checksum), ...volume.originals.map(({ path }) => checksumOf(path))];
  return {
    definition: definitionChecksum(volume),
    data: sha256(data.join()),
    template: volume.template,
    program: readFileSync(packagePath("dist", "program-checksum.txt"), "utf8").trim(),
    ...(date && { date: date.toISOString() }),
  };
}

const NOT_OF_THE_DEFINITION = new Set(["path", "living", "checksum", "warnings"]);

function definitionChecksum(volume: Volume): string {
  const hash = createHash("sha256");
  const text = JSON.stringify(volume, (key, value) => {
    if (NOT_OF_THE_DEFINITION.has(key)) return undefined;
    if (!(value instanceof Float64Array)) return value;
    // A listing has many thousands of values, which are far quicker taken as bytes than as decimals.
    hash.update(value);
    return value.length;
  });
  return hash.update(text).digest("hex");
}

const END_OF_YEAR_9999 = 253_402_300_799;

/** The date to put in the books. Without SOURCE_DATE_EPOCH they carry none, and so are the same on every run. */
export function sourceDate(seconds = process.env.SOURCE_DATE_EPOCH): Date | undefined {
  if (!seconds) return undefined;
  if (!/^\d+$/.test(seconds) || Number(seconds) > END_OF_YEAR_9999) {
    throw new InputError(`SOURCE_DATE_EPOCH is ${quote(seconds)}. It must be a whole number of seconds since 1970.`);
  }
  return new Date(Number(seconds) * 1000);
}
