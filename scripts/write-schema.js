// Writes tables/volume.schema.json from the schema that volume files are checked with. A test fails if it is stale.
import { writeFileSync } from "node:fs";
import { importSource } from "./import-source.js";

const { volumeJsonSchema } = await importSource('export * from "./load/volume/schema.ts";');
writeFileSync("tables/volume.schema.json", `${JSON.stringify(volumeJsonSchema(), null, 2)}\n`);
