import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { InputError, printable } from "../errors.js";

export const MANIFEST_FILE = "manifest.json";
export const MANIFEST_FORMAT = 1;
export const GENERATOR = "annuity-tables";

// A manifest may have been downloaded, so none of its paths is allowed to leave its folder.
const pathWithin = z.string().refine((path) => path.split("/").every((part) => /^[^.\\:\0][^\\:\0]*$/.test(part)));

const inputsSchema = z.object({
  definition: z.string(),
  data: z.string(),
  template: z.string(),
  program: z.string(),
  date: z.string().optional(),
});

const fileSchema = z.object({
  path: pathWithin,
  volume: z.string().optional(),
  /** Files that are made together. */
  group: z.enum(["csv", "pdf", "diff", "site"]),
  sha256: z.string(),
  bytes: z.number(),
  figures: z.number(),
  pages: z.number(),
  description: z.string().optional(),
  fields: z.array(z.string()).optional(),
  inputs: inputsSchema.optional(),
});

const volumeSchema = z.object({
  name: z.string(),
  title: z.string(),
  subtitle: z.string().optional(),
  description: z.string().optional(),
  sources: z.array(z.string()),
  collations: z.array(z.object({ title: z.string(), result: z.string(), report: pathWithin })),
});

const manifestSchema = z.object({
  format: z.literal(MANIFEST_FORMAT),
  generator: z.literal(GENERATOR),
  version: z.string(),
  volumes: z.array(volumeSchema),
  files: z.array(fileSchema),
});

export type Inputs = z.infer<typeof inputsSchema>;
export type FileRecord = z.infer<typeof fileSchema>;
export type Group = FileRecord["group"];
export type VolumeRecord = z.infer<typeof volumeSchema>;
export type Manifest = z.infer<typeof manifestSchema>;

/** Undefined when it is missing or damaged. */
export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST_FILE);
  let data: { format?: unknown } | null;
  try {
    data = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
  if (Number(data?.format) > MANIFEST_FORMAT) {
    throw new InputError(
      `${printable(path)}: format ${Number(data?.format)} is newer than this release reads (${MANIFEST_FORMAT}). Upgrade annuity-tables.`,
    );
  }
  return manifestSchema.safeParse(data, { jitless: true }).data;
}

export function requireManifest(folder: string): Manifest {
  const manifest = readManifest(folder);
  if (!manifest)
    throw new InputError(
      `${printable(join(folder, MANIFEST_FILE))}: missing or damaged, so this is not a finished build.`,
    );
  return manifest;
}

/** Keys come in the schema's order, however the records were put together. */
export function formatManifest(manifest: Manifest): string {
  return `${JSON.stringify(manifestSchema.parse(manifest, { jitless: true }), null, 2)}\n`;
}
