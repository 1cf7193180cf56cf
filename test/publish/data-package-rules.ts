import * as z from "zod";

// What version 1 of the Frictionless specification (its data-package and tabular-data-package profiles) asks of the
// properties that we write. Unknown properties are refused here, so that a new one gets its rule.

const name = z.string().regex(/^[-a-z0-9._/]+$/);

const resource = z.strictObject({
  name,
  profile: z.literal("data-resource"),
  path: z.string().refine((path) => !/^[./~]|\.\.\//.test(path)),
  description: z.string().optional(),
  format: z.string(),
  mediatype: z.string().regex(/^.+\/.+$/),
  bytes: z.int(),
  hash: z.string().regex(/^[^:]+:[a-fA-F0-9]+$/),
});

const field = z.strictObject({
  name: z.string(),
  type: z.enum(["string", "number", "integer"]),
  description: z.string().optional(),
});

const table = resource.extend({
  profile: z.literal("tabular-data-resource"),
  encoding: z.string(),
  dialect: z.strictObject({ delimiter: z.string(), doubleQuote: z.boolean(), lineTerminator: z.string() }),
  schema: z.strictObject({ fields: z.array(field).min(1) }),
});

const packageOf = (profile, each) =>
  z.strictObject({
    name,
    profile: z.literal(profile),
    title: z.string(),
    version: z.string(),
    sources: z
      .array(z.strictObject({ title: z.string() }))
      .min(1)
      .optional(),
    resources: z
      .array(each)
      .min(1)
      .refine((all) => new Set(all.map(({ name }) => name)).size === all.length),
  });

const DATA_PACKAGE = z.discriminatedUnion("profile", [
  packageOf("data-package", resource),
  packageOf("tabular-data-package", table),
]);

/** Throws if it breaks a rule. */
export const validDataPackage = (text) => DATA_PACKAGE.parse(JSON.parse(text));

const CELLS = {
  string: '(?:[^,"\\n]*|(?:"[^"]*")+)',
  integer: "(?:-?\\d+)?",
  number: "(?:-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?)?",
};

/** The first line of a CSV that its schema does not describe, if there is one. */
export function firstMisfit(text, { fields }) {
  const [header, ...rows] = text.trimEnd().split("\n");
  const row = new RegExp(`^${fields.map(({ type }) => CELLS[type]).join()}$`);
  return header === fields.map(({ name }) => name).join() ? rows.find((line) => !row.test(line)) : header;
}
