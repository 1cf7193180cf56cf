import type { Lettering } from "../../../../templates/template.js";
import { range } from "../../../collections.js";
import { agesOf, type LifeTable, lastAge } from "../../../compute/life-table.js";
import { formatPlain } from "../../../compute/rounding.js";
import { grid } from "../../../compute/valuation.js";
import { distinctTables, gridRates } from "../../../volume.js";
import { listed } from "../../../words.js";
import { roman } from "../../roman.js";
import { niceStep } from "../../scales.js";
import { type Book, sentence, unitOf, withFullStop } from "../book.js";
import type { Canvas } from "../draw/canvas.js";
import { ratesPhrase } from "../layout/wording.js";

interface Curve {
  readonly label: string;
  readonly table: LifeTable;
  readonly values: ArrayLike<number>;
  readonly dash?: readonly number[];
}

interface Plate {
  readonly caption: string;
  readonly curves: readonly Curve[];
}

const DASHES = [[], [5, 3], [0.5, 2.5]];
const DASH_NAMES = ["the full line", "the broken line", "the dotted line"];
const USUAL_RATES = [3, 4, 5, 6];
const MOST_CURVES = 100;

export function drawPlates(canvas: Canvas): void {
  const { frame } = canvas.book;
  const height = (frame.bottom - frame.top) / 2;
  for (const [index, plate] of [curveOfTheLiving(canvas.book), annuitiesByAge(canvas.book)].entries()) {
    drawPlate(
      canvas,
      index + 1,
      plate,
      frame.top + index * height + 6,
      frame.top + (index + 1) * height - (index === 0 ? 14 : 0),
    );
  }
}

function curveOfTheLiving({ volume }: Book): Plate {
  const tables = distinctTables(volume);
  const names = tables.map(({ title }, index) => (tables.length > 1 ? `${title} (${DASH_NAMES[index]})` : title));
  return {
    caption: `The curve of the living: how many of every hundred at the first age reach each later age, by ${listed(names)}`,
    curves: tables.map((table, index) => ({
      label: "",
      table,
      dash: DASHES[index],
      values: table.living.map((alive) => (100 * alive) / table.living[0]!),
    })),
  };
}

function annuitiesByAge(book: Book): Plate {
  const table = book.volume.lives[0]!.mortality;
  const declared = gridRates(book.volume);
  const rates = (declared.length > 0 ? declared : USUAL_RATES).filter(
    (_, index) => index % Math.ceil(Math.max(1, declared.length) / MOST_CURVES) === 0,
  );
  return {
    caption: `The value of an annuity of ${unitOf(book)} on a single life of each age, by ${table.title}, at ${ratesPhrase(book, rates)}`,
    curves: rates.map((rate) => ({
      label: ratesPhrase(book, [rate]),
      table,
      values: grid("annuity-single", { table, rate }).values,
    })),
  };
}

function drawPlate(canvas: Canvas, number: number, { caption, curves }: Plate, top: number, bottom: number): void {
  const { book } = canvas;
  const { template, frame, type } = book;
  const small: Lettering = { style: "text", size: template.lettering.columnHead.size + 0.5 };
  const belowNumber =
    canvas.heading([withFullStop(book, `Plate ${roman(number)}`)], template.lettering.tableNumber, top) + 4;
  const lines = type.wrap(sentence(caption), template.lettering.caption, frame.textWidth * 0.92);
  const area = {
    left: 62,
    right: frame.textWidth - 40,
    top: canvas.heading(lines, template.lettering.caption, belowNumber) + 12,
    bottom: bottom - 28,
  };
  const [youngest, oldest] = [
    Math.min(...curves.map(({ table }) => table.firstAge)),
    Math.max(...curves.map(({ table }) => lastAge(table))) + 1,
  ];
  const highest = Math.max(...curves.map(({ values }) => Math.max(...Array.from(values)))) || 1;
  const [ageStep, valueStep] = [Math.max(1, niceStep(oldest - youngest, 14)), niceStep(highest, 10)];
  const valueTicks = range(0, Math.ceil(highest / valueStep - 1e-9)).map((tick) =>
    Number((tick * valueStep).toPrecision(3)),
  );
  const xOf = (age: number) => area.left + ((area.right - area.left) * (age - youngest)) / (oldest - youngest);
  const yOf = (value: number) => area.bottom - ((area.bottom - area.top) * value) / valueTicks.at(-1)!;
  const faint = { width: 0.25, colour: [0.7, 0.7, 0.7] } as const;
  for (const tick of valueTicks) {
    canvas.path(
      [
        [area.left, yOf(tick)],
        [area.right, yOf(tick)],
      ],
      faint,
    );
    canvas.text(
      tick >= 1e6 ? tick.toExponential().replace("+", "") : formatPlain(tick),
      small,
      area.right + 5,
      yOf(tick) + 2.6,
    );
  }
  for (const age of range(Math.ceil(youngest / ageStep), Math.floor(oldest / ageStep)).map((tick) => tick * ageStep)) {
    canvas.path(
      [
        [xOf(age), area.top],
        [xOf(age), area.bottom],
      ],
      faint,
    );
    canvas.text(String(age), small, xOf(age), area.bottom + 13, "centre");
  }
  canvas.text(
    withFullStop(book, "Age"),
    { ...small, style: "italic" },
    (area.left + area.right) / 2,
    area.bottom + 25,
    "centre",
  );
  canvas.path(
    [
      [area.left, area.top],
      [area.right, area.top],
      [area.right, area.bottom],
      [area.left, area.bottom],
      [area.left, area.top],
    ],
    { width: 0.6 },
  );
  let lastLabel = -Infinity;
  for (const { label, table, values, dash } of curves) {
    const start = yOf(values[0]!);
    const labelled = label !== "" && Math.abs(start - lastLabel) > small.size * 1.25;
    const vertices = [...agesOf(table), lastAge(table) + 1].map(
      (age, index) => [xOf(age), yOf(values[index] ?? 0)] as const,
    );
    canvas.path(vertices, { width: labelled || curves.length < 12 ? 0.9 : 0.2, colour: template.accent, dash });
    if (!labelled) continue;
    canvas.text(type.clip(label, small, area.left - 4), small, area.left - 4, start + 2.6, "right");
    lastLabel = start;
  }
}
