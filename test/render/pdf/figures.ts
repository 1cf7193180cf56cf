import { beforeAll, describe, expect, test } from "vitest";
import { findPage } from "../../../pipeline/render/page-index.js";
import { bookFrom, TEMPLATES } from "../../support/book.js";
import { directAnnuity, directAssurance, HOLDS } from "../../support/direct-sum.js";
import { blocksOf, footOf, headOf, isFigure, linesOf, readFigures, textOf } from "../../support/pdf.js";
import { breslau, carlisle, tableFromCsv } from "../../support/tables.js";

const rateIn = (text) => Number(/([\d.]+) per cent/i.exec(text)?.[1]);

/** The pages of one section, each of which must name it. */
async function pagesOf(book, name) {
  const folios = book.index
    .filter((table) => table.name === name)
    .flatMap(({ pages }) => pages.map(([folio]) => folio));
  const pages = await Promise.all([...new Set(folios)].map(book.folio));
  for (const page of pages) expect(page.text.toUpperCase()).toContain(`${name.toUpperCase()}.`);
  return pages;
}

/** Each figure with the ages and the rate that its own page gives it, checked to be where the look-up would say. */
async function figuresIn(book, label) {
  const section = book.volume.sections.findIndex((one) => one.label === label);
  const figures = (await pagesOf(book, `Table ${label}`))
    .flatMap(readFigures)
    .filter(({ name }) => !name || name === `TABLE ${label}`)
    .map((figure) => ({
      ...figure,
      ages: /^\d+$/.test(figure.head) ? [...figure.ages, Number(figure.head)] : figure.ages,
      rate: rateIn(figure.head) || rateIn(figure.above),
    }));
  const misplaced = figures.filter((figure) => {
    const page = findPage(book.index, book.volume.sections[section], { ...figure, section, source: 0 });
    return page?.folio !== figure.folio || page.name !== `Table ${label}`;
  });
  expect(misplaced).toEqual([]);
  return figures;
}

function expectEachOnceAndRight(figures, count, exactly) {
  const addresses = new Set(figures.map(({ ages, rate, head }) => `${ages} ${rate} ${head}`));
  expect([figures.length, addresses.size]).toEqual([count, count]);
  const halfAUnit = ({ text }) => 0.5001 * 10 ** -text.split(".")[1].length;
  expect(figures.filter((figure) => !(Math.abs(exactly(figure) - figure.text) <= halfAUnit(figure)))).toEqual([]);
}

const annuityOn =
  (status, table) =>
  ({ ages, rate }) =>
    directAnnuity(HOLDS[status], { table, ages, rate });

describe.each(TEMPLATES)("in %s, a figure read from its page alone equals the direct sum", (template) => {
  let book;
  beforeAll(async () => {
    const couple = [
      { table: "breslau", label: "Husband", ages: "57-84" },
      { table: "carlisle", label: "Wife", ages: "63-92" },
    ];
    book = await bookFrom({
      table: "carlisle",
      template,
      rates: 5,
      measures: [
        "mortality",
        { label: "A", measure: ["annuity-single", "assurance-single"], rates: [6.6, 6.8], ages: "3-104" },
        { label: "B", measure: "annuity-last-survivor", rates: [3, 4.5], ages: "72-104" },
        { label: "C", measure: "annuity-single", rates: "0.5:15:0.5", ages: "70-104" },
        { label: "D", measure: "annuity-two-of-three", ages: "91-104" },
        { label: "E", measure: "annuity-joint", lives: 3, "equal-ages": true },
        { label: "F", measure: "annuity-joint", tables: couple },
      ],
    });
  });

  test("on measures side by side, at one rate after another", async () => {
    expectEachOnceAndRight(await figuresIn(book, "A"), 2 * 2 * 102, ({ ages, rate, head }) =>
      (head === "Annuity" ? directAnnuity : directAssurance)(HOLDS.single, { table: carlisle, ages, rate }),
    );
  });

  test("on two lives, whose rates are in every running head", async () => {
    const figures = await figuresIn(book, "B");
    expectEachOnceAndRight(figures, 33 * 34, annuityOn("last-survivor", carlisle));
    expect(figures.every(({ ages: [x, y] }) => (template === "modern" ? x >= y : x <= y))).toBe(true);
    for (const { folio, rate } of new Map(figures.map((one) => [`${one.folio} ${one.rate}`, one])).values()) {
      const rates = template === "modern" ? `at ${rate} per cent` : "at 3 and 4.5 per cent";
      expect(textOf((await book.folio(folio)).items.filter(({ baseline }) => baseline < 65)).toLowerCase()).toContain(
        rates,
      );
    }
  });

  test("at 30 rates, through which one table runs", async () =>
    expectEachOnceAndRight(await figuresIn(book, "C"), 30 * 35, annuityOn("single", carlisle)));

  test("on three lives, whose differences are in plain words", async () => {
    expectEachOnceAndRight(await figuresIn(book, "D"), (14 * 15 * 16) / 6, annuityOn("two-of-three", carlisle));
    expect(textOf(await pagesOf(book, "Table D"))).toMatch(/Younger two 2 years apart.*Elder two 3 years apart/);
  });

  test("on three lives of equal age", async () => {
    expectEachOnceAndRight(await figuresIn(book, "E"), 105, annuityOn("joint", carlisle));
    expect(textOf(await pagesOf(book, "Table E"))).toMatch(/three joint lives, at equal ages/i);
  });

  test("with a table for each life, which every page names", async () => {
    expectEachOnceAndRight(await figuresIn(book, "F"), 28 * 30, annuityOn("joint", [breslau, carlisle]));
    const pages = await pagesOf(book, "Table F");
    expect(pages.length).toBeGreaterThan(1);
    for (const { text } of pages)
      expect(text).toMatch(/Husband\)?, by the Breslau Table.*Wife\)?, by the Carlisle Table/);
    expect(textOf(pages)).toMatch(
      template === "modern"
        ? /Wife aged 63 to 74.*Wife aged 75 to 89/
        : /Husband older than Wife by 3 years.*Wife older than Husband by 10 years/,
    );
  });
});

describe("the IRS's tables", () => {
  const [RATES, table] = [[6.6, 6.8, 20], tableFromCsv("tables/mortality/irs-2010cm.csv")];
  const PAYMENTS = { Annually: 1, Semiannually: 2, Quarterly: 4, Monthly: 12, Weekly: 52 };
  const v = (rate, years) => (1 + rate / 100) ** -years;
  let book;
  beforeAll(async () => {
    const measures = [
      { label: "S", measure: ["irs-annuity-single", "irs-remainder-single"], ages: "100-109" },
      { label: "B", measure: "irs-term-certain" },
      { label: "H", measure: ["irs-commutation-d", "irs-commutation-n", "irs-commutation-m"], rates: 20 },
      { label: "K", measure: "irs-adjustment-end", rates: "0.2:20:0.2" },
      { label: "U(2)", measure: "irs-unitrust-remainder-last-survivor", ages: "70-109", rates: [6.6, 6.8] },
      { label: "F", measure: "irs-payout-adjustment" },
      { label: "Single Life", measure: "irs-distribution-period-single" },
    ];
    book = await bookFrom({ extends: "irs-2010cm", rates: RATES, measures });
  });

  test("start a new page for a new rate, however short they are", async () => {
    const pages = await pagesOf(book, "Table S");
    expect(pages.map((page) => [...new Set(page.text.match(/[\d.]+(?= per cent)/g))])).toEqual(
      RATES.map((rate) => [String(rate)]),
    );
  });

  test("set Table B's three factors side by side, a rate to a page", async () => {
    const figures = (await pagesOf(book, "Table B")).flatMap(readFigures);
    expectEachOnceAndRight(
      figures.map((figure) => ({ ...figure, rate: rateIn(figure.above) })),
      3 * 3 * 60,
      ({ ages: [years], rate, head }) =>
        ({
          Annuity: (100 * (1 - v(rate, years))) / rate,
          "Income interest": 1 - v(rate, years),
          Remainder: v(rate, years),
        })[head],
    );
  });

  test("align Table H by its points, from 100000.0 to 0.00000003622098", async () => {
    const figures = (await pagesOf(book, "Table H")).flatMap(readFigures).filter(({ head }) => head === "D");
    expectEachOnceAndRight(figures, 110, ({ ages: [age] }) => table.living[age] * v(20, age));
    expect(figures.map(({ text }) => text)).toEqual(expect.arrayContaining(["100000.0", "0.00000003622098"]));
    // Source Sans has digits 497 thousandths wide.
    const pointOf = ({ left, text, size }) => Math.round(left + text.indexOf(".") * 0.497 * size);
    expect(new Set(figures.map(pointOf)).size).toBe(2);
  });

  test("run Table K's rates down one page, under frequencies in words", async () => {
    const [page, ...others] = await pagesOf(book, "Table K");
    const [{ rows, heads }] = blocksOf(page);
    const words = heads.slice(1, 6).map(({ text }) => text);
    const figures = rows
      .flatMap((line) => [line.slice(0, 6), line.slice(6)])
      .flatMap(([rate, ...cells]) =>
        cells.map(({ text }, column) => ({ text, rate: Number(rate.text), head: words[column] })),
      );
    expectEachOnceAndRight(
      figures,
      500,
      ({ rate, head }) => rate / 100 / (PAYMENTS[head] * (v(rate, -1 / PAYMENTS[head]) - 1)),
    );
    expect(others).toEqual([]);
  });

  test("run Table F's months down, under frequencies in words", async () => {
    const [page] = await pagesOf(book, "Table F");
    const figures = readFigures(page).map((figure) => {
      const label = page.items.findLast(({ text, baseline }) => text.startsWith("Paid") && baseline < figure.baseline);
      const payments = PAYMENTS[label.text.slice(5).replace(/^./, (letter) => letter.toUpperCase())];
      return { ...figure, ages: [payments, ...figure.ages], rate: rateIn(figure.head) };
    });
    expectEachOnceAndRight(
      figures,
      3 * (13 + 7 + 4 + 2),
      ({ ages: [m, months], rate }) => (v(rate, months / 12) * (1 - v(rate, 1))) / (1 - v(rate, 1 / m)) / m,
    );
  });

  test("say wherever a rate is an adjusted payout rate", async () => {
    for (const page of await pagesOf(book, "Table U(2)")) {
      expect(page.text).toMatch(/adjusted payout rate of 6\.[68] per cent/);
      expect(page.text).not.toMatch(/(?<!payout rate of) 6\.[68] per cent/);
    }
    const front = await book.front();
    expect(front[0].text).toContain("at adjusted payout rates of 6.6 and 6.8 per cent");
    expect(textOf(front)).toMatch(/at an adjusted payout rate of 6.6 per cent, turn to Table U\(2\)/);
  });

  test("are marked as unofficial on every page", async () => {
    const pages = (await book.read()).filter(({ items }) => items.length > 0);
    expect(pages.slice(1).filter((page) => !footOf(page).endsWith("Unofficial"))).toEqual([]);
  });

  test("plot and exemplify the statutory factors, and no ordinary annuity", async () => {
    const text = textOf(await book.front());
    expect(text).toMatch(/PLATE 2 The factor for an annuity on a single life/);
    expect(text).toMatch(/To find the factor for an annuity.*turn to Table S, page 2\..*turn to the Single Life Table/);
    expect(text).not.toMatch(/value of an annuity/i);
  });

  test("lead to each rate from the contents and the bookmarks", async () => {
    const outline = await book.document.getOutline();
    const names = outline.map(({ title }) => title.split(". ")[0]).filter((name) => name.includes("Table"));
    expect(names).toEqual([..."1SBHK", "U(2)", "F"].map((label) => `Table ${label}`).concat("Single Life Table"));
    const { items } = outline.find(({ title }) => title.startsWith("Table B"));
    expect(items.map(({ title }) => title)).toEqual(RATES.map((rate) => `At ${rate} per cent`));
    const pages = await Promise.all(items.map(book.pageOf));
    expect(pages.map((page) => rateIn(headOf(page)))).toEqual(RATES);
    const index = RATES.map((rate, position) => `${rate.toFixed(1)} ${pages[position].label}`).join(" ");
    expect(linesOf((await book.front())[2]).map(textOf)).toContain(index);
  });
});

test("the pioneers have errors that are not all 0, true minus signs, and Ulpian's whole years", async () => {
  const pages = await (await bookFrom({ extends: "pioneers", measures: ["pioneers"], originals: [] })).tables();
  const blocks = pages.flatMap(blocksOf);
  const under = (head) => blocks.find(({ heads }) => heads.some(({ text }) => text === head));
  expect(textOf(under("Ulpian").rows[0].slice(0, 2))).toBe("5 30");
  const [age, method, exact, error] = under("De Witt").rows[0].map(({ text }) => Number(text.replace("−", "-")));
  expect([age, method]).toEqual([3, 16.0016]);
  expect(exact).toBeCloseTo(directAnnuity(HOLDS.single, { table: breslau, ages: [3], rate: 4, frequency: 2 }), 4);
  expect(error).toBeCloseTo(method - exact, 3);
  for (const { rows } of blocks.filter(({ heads }) => textOf(heads).includes("Error")))
    expect(rows.some((line) => isFigure(line.at(-1)) && line.at(-1).text !== "0.0000")).toBe(true);
  expect(textOf(pages)).not.toMatch(/ -\d/);
});
