import { beforeAll, describe, expect, test } from "vitest";
import { bookFrom, isFigure, linesOf, TEN_AGES } from "../support/pdf.js";

const CASES = {
  "one rate, ten ages": { table: "ten.csv", rates: 5, places: 2 },
  "100 rates, on letter": { table: "ten.csv", rates: "0.2:20:0.2", paper: "letter" },
  "130 ages, 8 places, values past 1,000": {
    table: "de-moivre#limit=130",
    rates: [-8, 4],
    places: 8,
    measures: ["annuity-single", "annuity-joint"],
  },
  "long words everywhere": {
    title: "Of the values of annuities, and of reversionary payments, ".repeat(10),
    subtitle: "W".repeat(300),
    description: `${"W".repeat(300)} ${"and so on ".repeat(300)}`,
    tables: [
      { table: "ten.csv", label: "W".repeat(24) },
      { table: "hm", label: "The second annuitant", ages: "60-80" },
    ],
    rates: 3.125,
    measures: [
      "annuity-single",
      { measure: ["annuity-reversionary", "annuity-joint"], term: 5, defer: 2, frequency: 12, timing: "advance" },
    ],
    originals: ["halley-breslau-6", "jones-northampton-3"],
  },
};

const SLACK = 0.6;

describe.each(["price", "milne", "modern"].flatMap((template) => Object.keys(CASES).map((name) => [template, name])))(
  "%s: %s",
  (template, name) => {
    let pages;
    let tablePages;
    beforeAll(async () => {
      ({ pages } = await bookFrom({ ...CASES[name], template }, { "ten.csv": TEN_AGES }));
      tablePages = pages.filter(({ items }) =>
        items.some(({ text, baseline }) => baseline < 60 && /^Tables? [IVXLC]/i.test(text)),
      );
    });

    test("nothing leaves the mirrored margins", () => {
      const outside = pages.flatMap(({ items, isRecto, width, height, label }) => {
        const [left, right] = isRecto ? [62, width - 42] : [42, width - 62];
        return items
          .filter(
            (item) =>
              item.left < left - SLACK ||
              item.right > right + SLACK ||
              item.baseline - item.size < 36 ||
              item.baseline > height - 48,
          )
          .map((item) => ({ label, ...item }));
      });
      expect(outside).toEqual([]);
    });

    test("nothing overlaps", () => {
      const overlaps = pages.flatMap(({ items, label }) => {
        const downward = items.toSorted((a, b) => a.baseline - b.baseline);
        return downward.flatMap((a, index) =>
          downward
            .slice(index + 1, index + 60)
            .filter(
              (b) =>
                b.baseline - 0.7 * b.size < a.baseline + 0.15 * a.size &&
                b.left < a.right - SLACK &&
                a.left < b.right - SLACK,
            )
            .map((b) => [label, a.text, b.text]),
        );
      });
      expect(overlaps).toEqual([]);
    });

    test("decimals align down every column", () => {
      const pairs = tablePages.flatMap((page) => {
        const rows = linesOf(page).map((line) => line.filter(isFigure));
        return rows
          .slice(1)
          .flatMap((row, index) =>
            row.flatMap((below) =>
              rows[index]
                .filter(
                  (above) =>
                    above.size === below.size &&
                    below.baseline - above.baseline < 15 &&
                    above.left < below.right &&
                    below.left < above.right,
                )
                .map((above) => [above, below]),
            ),
          );
      });
      const placesOf = ({ text }) => text.split(".")[1].length;
      expect(pairs.length).toBeGreaterThan(50);
      expect(
        pairs.filter(
          ([above, below]) => Math.abs(above.right - below.right) > 0.05 || placesOf(above) !== placesOf(below),
        ),
      ).toEqual([]);
    });

    test("every table page has column heads, and ends in a row and not a heading", () => {
      for (const page of tablePages) {
        expect(
          page.items.some(({ text, baseline }) => baseline > 60 && /^(Ages?|Elder)\b/.test(text)),
          page.label,
        ).toBe(true);
        expect(
          linesOf(page)
            .at(-1)
            .filter(({ text }) => /[a-z]/i.test(text)),
          page.label,
        ).toEqual([]);
      }
    });

    test("no page is mostly empty in mid-table", () => {
      const opensTable = (page) => /^Table [IVXLC]+\.?$/i.test(linesOf(page)[1]?.[0].text);
      const emptyish = tablePages
        .slice(0, -1)
        .filter(
          (page, index) => !opensTable(tablePages[index + 1]) && linesOf(page).at(-1)[0].baseline < 0.7 * page.height,
        );
      expect(emptyish.map(({ label }) => label)).toEqual([]);
    });
  },
);
