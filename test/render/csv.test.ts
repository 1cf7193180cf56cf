import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFixed } from "../../pipeline/index.js";
import { GridCsvWriter } from "../../pipeline/render/csv/grid-csv.js";
import { textCsv } from "../../pipeline/render/csv/text-csv.js";
import { SEEDED } from "../support/tables.js";

function written(section, places, values, rate) {
  const chunks = [];
  const writer = new GridCsvWriter(section, places, (chunk) => chunks.push(Buffer.from(chunk)));
  writer.header();
  writer.grid(
    Float64Array.from(values),
    section.ages.map((ages) => ({ firstAge: ages[0], living: ages })),
    rate,
  );
  writer.flush();
  return Buffer.concat(chunks).toString();
}

/** Half up on the decimal digits, in whole numbers of any size. */
function roundedByDigits(units, scale, places) {
  const [size, divisor] = [units < 0n ? -units : units, 10n ** BigInt(scale - places)];
  const digits = String((size + divisor / 2n) / divisor).padStart(places + 1, "0");
  return `${units < 0n && /[1-9]/.test(digits) ? "-" : ""}${digits.slice(0, digits.length - places)}${places ? `.${digits.slice(-places)}` : ""}`;
}

test("the byte writer matches csv-stringify over correctly rounded values, halves included", () => {
  const ages = [
    [9, 10],
    [99, 100, 101],
  ];
  const units = fc.array(
    fc
      .bigInt(-2_000_000_000n, 2_000_000_000n)
      .chain((big) => fc.constantFrom(big, big / 10_000n, (big / 1000n) * 10n + 5n)),
    { minLength: 6, maxLength: 6 },
  );
  fc.assert(
    fc.property(units, fc.nat(12), (figures, places) => {
      const rows = ages[0].flatMap((x, i) =>
        ages[1].map((y, j) => [4.5, x, y, roundedByDigits(figures[3 * i + j], places + 1, places)]),
      );
      const values = figures.map((figure) => Number(`${figure}e-${places + 1}`));
      expect(written({ ages }, places, values, 4.5)).toBe(stringify([["rate", "x", "y", "value"], ...rows]));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test.each([
  [1.005, 2, "1.01"],
  [1.00499999, 2, "1.00"],
  [9.9995, 3, "10.000"],
  [-0.0004, 3, "0.000"],
  [-0, 3, "0.000"],
  [123456789012.25, 6, "123456789012.250000"],
  [2 ** 80, 2, "1208925819614629174706176.00"],
])("%d to %i places is %s", (value, places, text) => {
  expect(formatFixed(value, places)).toBe(text);
  expect(written({ ages: [[0]] }, places, [value])).toBe(`rate,x,value\n,0,${text}\n`);
});

test("NaN is never written", () => expect(() => written({ ages: [[0]] }, 3, [Number.NaN], 5)).toThrow(/too large/));

test("three lives on one table are written once each, rising", () => {
  const rows = written(
    {
      ages: [
        [0, 1],
        [0, 1],
        [0, 1],
      ],
      interchangeable: true,
    },
    0,
    [0, 1, 2, 3, 4, 5, 6, 7],
    5,
  );
  expect(rows).toBe("rate,x,y,z,value\n5,0,0,0,0\n5,0,0,1,1\n5,0,1,1,3\n5,1,1,1,7\n");
});

test("text that a spreadsheet would run stays text, and a negative number stays a number", () =>
  expect(textCsv([["=1+1", "@x", "-1+1", "-1.5", -2, 'a,"b"']])).toBe(`'=1+1,'@x,'-1+1,-1.5,-2,"a,""b"""\n`));
