import { describe, expect, test } from "vitest";
import { findPage } from "../../pipeline/render/page-index.js";
import { directAnnuity, HOLDS } from "../support/direct-sum.js";
import { readText } from "../support/files.js";
import { bookFrom, readFigures } from "../support/pdf.js";
import { breslau, carlisle } from "../support/tables.js";

/** The figures after the mortality, each checked to stand on the page that the look-up would name. */
function figuresIn(book, addressOf) {
  const { sections, index } = JSON.parse(/push\((.*)\);/.exec(readText(book.folder, "lookup.js"))[1]);
  const section = sections.length - 1;
  const figures = book.pages
    .filter(
      ({ label }) =>
        label >= index.at(-1).pages[0][0] ||
        index.some((table) => table.section === section && table.pages.some(([folio]) => folio === Number(label))),
    )
    .flatMap((page) =>
      readFigures(page)
        .filter(({ text }) => /\.\d{3}$/.test(text))
        .map((figure) => ({ ...addressOf(figure), text: figure.text, folio: Number(page.label) })),
    );
  expect(
    figures.filter(
      (figure) => findPage(index, sections[section], { ...figure, section, source: 0 })?.folio !== figure.folio,
    ),
  ).toEqual([]);
  return figures;
}

function expectEachOnceAndRight(figures, count, status, table) {
  expect([figures.length, new Set(figures.map(({ ages, rate }) => `${ages} ${rate}`)).size]).toEqual([count, count]);
  expect(
    figures.filter(
      ({ ages, rate, text }) => Math.abs(directAnnuity(HOLDS[status], { table, ages, rate }) - text) > 0.00050001,
    ),
  ).toEqual([]);
}

const byRateHead = ({ ages, head }) => ({ ages, rate: head });

describe("figures read back out of the PDF equal the direct sum, in the right row and column", () => {
  test.each(["price", "milne"])("by differences, in %s", async (template) => {
    const book = await bookFrom({ table: "carlisle", template, rates: [3, 4.5], measures: ["annuity-last-survivor"] });
    expectEachOnceAndRight(figuresIn(book, byRateHead), 2 * 5565, "last-survivor", carlisle);
  });

  test("as a grid of elder by younger", async () => {
    const book = await bookFrom({ table: "carlisle", template: "modern", rates: 5, measures: ["annuity-joint"] });
    const figures = figuresIn(book, ({ ages: [elder], head }) => ({ ages: [elder, head], rate: 5 }));
    expectEachOnceAndRight(figures, 5565, "joint", carlisle);
    expect(figures.every(({ ages }) => ages[0] >= ages[1])).toBe(true);
  });

  test.each([
    ["milne", byRateHead],
    ["modern", ({ ages: [x], head }) => ({ ages: [x, head], rate: 5 })],
  ])("with a table for each life, in %s", async (template, addressOf) => {
    const tables = [
      { table: "breslau", label: "Husband", ages: "30-84" },
      { table: "carlisle", label: "Wife", ages: "20:100:2" },
    ];
    const book = await bookFrom({ tables, template, rates: 5, measures: ["annuity-joint"] });
    expectEachOnceAndRight(figuresIn(book, addressOf), 55 * 41, "joint", [breslau, carlisle]);
    expect(book.text).toMatch(
      template === "milne"
        ? /Husband older than Wife by 10 years.*Wife older than Husband by 10 years/s
        : /Wife aged 20 to/,
    );
  });

  test("on three lives", async () => {
    const book = await bookFrom({ table: "carlisle", rates: 5, ages: "80-104", measures: ["annuity-two-of-three"] });
    expectEachOnceAndRight(figuresIn(book, byRateHead), (25 * 26 * 27) / 6, "two-of-three", carlisle);
  });

  test("at 60 rates, which take several tables", async () => {
    const book = await bookFrom({ table: "carlisle", rates: "0.2:12:0.2", measures: ["annuity-single"] });
    expectEachOnceAndRight(figuresIn(book, byRateHead), 60 * 105, "single", carlisle);
  });
});
