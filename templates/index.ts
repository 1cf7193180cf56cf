import { milne } from "./milne.js";
import { modern } from "./modern.js";
import { price } from "./price.js";
import type { Template } from "./template.js";

export const TEMPLATES: ReadonlyMap<string, Template> = new Map(
  [price, milne, modern].map((template) => [template.name, template]),
);

export const DEFAULT_TEMPLATE = milne.name;
