// Writes tables/volume.schema.json from the schema that volume files are checked with. A test fails if it is stale.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: ["pipeline/load/volume/schema.ts"],
  bundle: true,
  format: "esm",
  platform: "node",
  write: false,
});
const { volumeJsonSchema } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);
writeFileSync("tables/volume.schema.json", `${JSON.stringify(volumeJsonSchema(), null, 2)}\n`);
