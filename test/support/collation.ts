import { collate } from "../../pipeline/diff/collate.js";
import { loadMortality } from "../../pipeline/index.js";
import { readOriginal } from "../../pipeline/load/originals/read-original.js";
import { resolveOriginal } from "../../pipeline/load/originals/sources.js";
import { fileWith } from "./files.js";

export async function collated(name, request) {
  const source = await resolveOriginal(name, request);
  return collate(source, await readOriginal(source));
}

export const collatedText = async (content, defaults = {}, table = "carlisle") =>
  collated(fileWith(content, "page.csv"), { tables: [await loadMortality(table)], defaults });

export const figureAt = ({ figures }, ...ages) => figures.find((figure) => String(figure.ages) === String(ages));
