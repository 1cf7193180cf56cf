import { DEFAULT_TEMPLATE } from "../../../templates/index.js";
import { distinct } from "../../collections.js";
import { InputError, locate, printable, withPlace } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { gridFigureCount, gridSections, type Mortality, type OriginalSource, type Volume } from "../../volume.js";
import { grouped, listed } from "../../words.js";
import { loadSharedMortality } from "../mortality/load-mortality.js";
import { parseAges } from "../number-lists.js";
import { resolveOriginal, withDistinctNames } from "../originals/sources.js";
import { loadRate, rateWarnings } from "../rates.js";
import { checkedName } from "./names.js";
import type { Declared, OriginalEntry, Path } from "./schema.js";
import { asText, type DeclaredLife, resolveSections } from "./sections.js";

export interface LoadedVolume {
  readonly volume: Volume;
  readonly warnings: readonly string[];
}

/** Loads all that a definition names, and checks it, before anything is computed. */
export async function resolveVolume(declared: Declared): Promise<LoadedVolume> {
  const { definition, placeOf } = declared;
  const name = locate(placeOf(["name"]), () => checkedName(String(definition.name ?? declared.defaultName)));
  const lives = await resolveLives(declared);
  const tables = lives.map(({ mortality }) => mortality);
  const oneLine = (text: string | number | undefined) =>
    text === undefined
      ? undefined
      : String(text)
          .replace(/[\s\p{Cc}]+/gu, " ")
          .trim()
          .normalize("NFC");
  const volume: Volume = {
    name,
    title: oneLine(definition.title) ?? "Tables of Life Annuities",
    subtitle:
      oneLine(definition.subtitle) ??
      (definition.title === undefined ? `by ${listed(distinct(tables.map(({ title }) => title)))}` : undefined),
    description: oneLine(definition.description),
    template: definition.template ?? DEFAULT_TEMPLATE,
    paper: definition.paper ?? "a4",
    lives: lives.map(({ label, mortality }) => ({ label: oneLine(label), mortality })),
    sections: resolveSections(declared, lives),
    originals: await resolveOriginals(declared, tables),
  };
  const figures = gridFigureCount(gridSections(volume));
  if (figures > LIMITS.volumeFigures) {
    throw new InputError(
      `${placeOf(["rates"])}: the volume would hold ${grouped(figures)} figures, past the limit of ${grouped(LIMITS.volumeFigures)}. Use fewer rates or ages, or split it.`,
    );
  }
  const ofRates = gridSections(volume).flatMap(({ rates }) => rateWarnings(rates, asText(definition.rates)));
  return { volume, warnings: distinct([...tables.flatMap(({ warnings }) => warnings), ...ofRates]) };
}

function loadTable(name: string, { folder, placeOf }: Declared, path: Path): Promise<Mortality> {
  return loadSharedMortality(name, folder).catch((error) => {
    throw withPlace(placeOf(path), error);
  });
}

async function resolveLives(declared: Declared): Promise<DeclaredLife[]> {
  const { definition, placeOf } = declared;
  if ((definition.table === undefined) === (definition.tables === undefined)) {
    throw new InputError(
      `${placeOf(["table"])}: give either "table", for all the lives, or "tables", with one for each.`,
    );
  }
  const lives: DeclaredLife[] = [];
  for (const [index, entry] of (definition.tables ?? [definition.table!]).entries()) {
    const path = definition.tables ? ["tables", index] : ["table"];
    const { table, label, ages } =
      typeof entry === "string" ? { table: entry, label: undefined, ages: undefined } : entry;
    lives.push({
      mortality: await loadTable(table, declared, path),
      label: label?.toString(),
      ages: ages === undefined ? undefined : locate(placeOf([...path, "ages"]), () => parseAges(asText(ages))),
    });
  }
  return lives;
}

async function resolveOriginals(declared: Declared, volumeTables: readonly Mortality[]): Promise<OriginalSource[]> {
  const originals: OriginalSource[] = [];
  for (const [index, entry] of (declared.definition.originals ?? []).entries()) {
    const path = ["originals", index];
    const { file, title, table, rate, ...defaults }: OriginalEntry =
      typeof entry === "string" ? { file: entry } : entry;
    const ownTables = await Promise.all([table ?? []].flat().map((name) => loadTable(name, declared, path)));
    try {
      const source = await resolveOriginal(file, {
        folder: declared.folder,
        tables: ownTables,
        fallbackTables: volumeTables,
        defaults: { ...defaults, rate: rate === undefined ? undefined : loadRate(String(rate), declared.folder) },
      });
      originals.push({ ...source, title: printable(String(title ?? source.title)) });
    } catch (error) {
      throw withPlace(declared.placeOf(path), error);
    }
  }
  return withDistinctNames(originals);
}
