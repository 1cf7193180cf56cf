// Runs in the browser. It is bundled with the same compute code that made the books.

import { isCurve, type RateCurve, rateLabel } from "../../compute/interest.js";
import { fromLiving } from "../../compute/life-table.js";
import { findMeasure } from "../../compute/measures/index.js";
import { formatFixed } from "../../compute/rounding.js";
import { describeTerms } from "../../compute/terms.js";
import { value } from "../../compute/valuation.js";
import { InputError, messageOf, quote } from "../../errors.js";
import { parseAgesOfLives, parseInterest } from "../../load/number-lists.js";
import { findPage } from "../../render/page-index.js";
import { roman } from "../../render/roman.js";
import type { GridSection } from "../../volume.js";
import { capitalised, counted } from "../../words.js";
import type { LookupData } from "./lookup-data.js";

const field = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const volumeField = field<HTMLSelectElement>("volume");
const measureField = field<HTMLSelectElement>("measure");
const agesField = field<HTMLInputElement>("ages");
const rateField = field<HTMLInputElement>("rate");
const result = field<HTMLOutputElement>("result");

const volumes = (globalThis.annuityVolumes ?? []).filter(({ sections }) => sections.some(Boolean));

function choicesIn(volume: LookupData) {
  return volume.sections.flatMap(
    (section, position) => section?.columns.map((column, source) => ({ section, position, column, source })) ?? [],
  );
}

function chosen() {
  const volume = volumes[volumeField.selectedIndex]!;
  return { volume, ...choicesIn(volume)[measureField.selectedIndex]! };
}

function offerMeasures(): void {
  const volume = volumes[volumeField.selectedIndex]!;
  const options = choicesIn(volume).map(({ section, column }) => {
    const measure = findMeasure(column.measure);
    const whose = section.lives.length === 1 && volume.lives[section.lives[0]!]!.whose;
    const words = [
      measure.title(section.lives.length),
      measure.unit === "column" && measure.label,
      describeTerms(section.terms),
      whose,
    ];
    return new Option(words.filter(Boolean).join(", "), column.csvName);
  });
  measureField.replaceChildren(...options);
  offerRates();
}

function offerRates(): void {
  const { section } = chosen();
  const rates = section.rates.map(rateLabel);
  field("rates").replaceChildren(...rates.map((rate) => new Option(rate)));
  rateField.disabled = rates.length === 0;
  rateField.placeholder = rates.length === 0 ? "none needed" : `such as ${rates.includes("5") ? 5 : rates[0]}`;
  agesField.placeholder = `such as ${[40, 50, 60].slice(0, section.lives.length).join(", ")}`;
  result.replaceChildren();
}

function curveNamed(label: string, { rates }: GridSection): RateCurve {
  const curve = rates.filter(isCurve).find((known) => known.label === label);
  if (!curve) throw new InputError(`this table has no curve named ${quote(label)}.`);
  return curve;
}

function answer(): (Node | string)[] {
  const { volume, section, position, column, source } = chosen();
  const ages = parseAgesOfLives(agesField.value);
  const lives = section.lives.length;
  if (ages.length !== lives) throw new InputError(`give ${counted(lives, "age")}, ${agesField.placeholder}.`);
  const rate = rateField.disabled ? undefined : parseInterest(rateField.value, (label) => curveNamed(label, section));
  const table = section.lives.map((life) => fromLiving(volume.lives[life]!.firstAge, volume.lives[life]!.living));
  const exact = value(column.measure, { ...section.terms, table, ages, rate });
  const figure = Object.assign(document.createElement("strong"), { textContent: formatFixed(exact, column.csvPlaces) });
  const meaning = ` ${capitalised(findMeasure(column.measure).meaning(lives, "1"))}. `;
  const page = findPage(volume.index, section, { section: position, source, rate, ages });
  if (!page) return [figure, meaning, "The book does not print this rate or these ages."];
  const name = encodeURIComponent(volume.name);
  const link = Object.assign(document.createElement("a"), {
    href: `${name}/${name}.pdf#page=${volume.frontPages + page.folio}`,
    textContent: `page ${page.folio} of the PDF`,
  });
  return [
    figure,
    meaning,
    `It is printed as ${formatFixed(exact, column.bookPlaces)} in Table ${roman(page.table)}, on `,
    link,
    ` (sheet ${volume.frontPages + page.folio} of the file).`,
  ];
}

if (volumes.length > 0) {
  volumeField.replaceChildren(...volumes.map(({ title, name }) => new Option(`${title} (${name})`, name)));
  volumeField.selectedIndex = Math.max(
    0,
    volumes.findIndex(({ name }) => name === "milne"),
  );
  offerMeasures();
  volumeField.addEventListener("change", offerMeasures);
  measureField.addEventListener("change", offerRates);
  field("lookup").addEventListener("submit", (event) => {
    event.preventDefault();
    try {
      result.replaceChildren(...answer());
    } catch (error) {
      result.replaceChildren(capitalised(messageOf(error)));
    }
  });
}
