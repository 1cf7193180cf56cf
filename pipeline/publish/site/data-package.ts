import { distinct } from "../../collections.js";
import { type FileRecord, GENERATOR, type Manifest } from "../manifest.js";

const FIELDS: Record<string, { type: string; description: string }> = {
  rate: { type: "number", description: "Effective annual interest, in per cent. Empty where the measure needs none." },
  x: { type: "integer", description: "Age of the first life." },
  y: { type: "integer", description: "Age of the second life." },
  z: { type: "integer", description: "Age of the third life." },
  age: { type: "integer", description: "Age in whole years." },
  years: { type: "integer", description: "Term in years." },
  lives: { type: "integer", description: "Number of lives." },
};

/** A Frictionless tabular data package (version 1 of the specification) for the CSVs. */
export function dataPackage({ version, volumes, files }: Manifest): string {
  const names = new Set<string>();
  const resource = (file: FileRecord, position: number) => {
    const plain = file.path
      .replace("/csv/", "-")
      .replace(/\.csv$/, "")
      .toLowerCase()
      .replace(/[^a-z0-9._-]+/g, "-");
    const name = names.has(plain) ? `${plain}-${position}` : plain;
    names.add(name);
    return {
      name,
      path: file.path,
      profile: "tabular-data-resource",
      description: file.description,
      format: "csv",
      mediatype: "text/csv",
      encoding: "utf-8",
      bytes: file.bytes,
      hash: `sha256:${file.sha256}`,
      schema: { fields: file.fields!.map((field) => ({ name: field, ...(FIELDS[field] ?? { type: "number" }) })) },
    };
  };
  const description = {
    name: GENERATOR,
    title: "Tables of life annuities",
    profile: "tabular-data-package",
    version,
    sources: distinct(volumes.flatMap(({ sources }) => sources)).map((title) => ({ title })),
    resources: files.filter(({ fields }) => fields).map(resource),
  };
  return `${JSON.stringify(description, null, 2)}\n`;
}
