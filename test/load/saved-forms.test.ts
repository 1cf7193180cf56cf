import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, loadMortality } from "../../pipeline/index.js";
import { expectNear } from "../support/expect-near.js";
import { fileWith } from "../support/files.js";
import { SEEDED } from "../support/tables.js";
import { workbook } from "../support/workbook.js";

const someRows = fc
  .tuple(fc.nat(40), fc.array(fc.integer({ min: 1, max: 4000 }), { minLength: 12, maxLength: 40 }))
  .map(([firstAge, deaths]) =>
    deaths.map((dx, index) => {
      const lx = deaths.slice(index).reduce((a, b) => a + b);
      return { age: firstAge + index, lx, dx, qx: dx / lx };
    }),
  );

const lines = (rows, head, line, end = "\n") => [...[head].flat(), ...rows.map(line)].join(end) + end;
const plain = (rows) => lines(rows, "age,lx", ({ age, lx }) => `${age},${lx}`);
const thousands = (number, mark) => String(number).replace(/\B(?=(\d{3})+$)/g, mark);
const comma = (number) => number.toFixed(15).replace(".", ",");

function panels(rows, separator, head) {
  const depth = Math.ceil(rows.length / 3);
  const across = (_, index) =>
    [0, 1, 2]
      .map((panel) => rows[index + panel * depth])
      .flatMap((row) => (row ? [row.age, row.lx, row.dx] : ["", "", ""]));
  return lines(rows.slice(0, depth), head ? [[...head, ...head, ...head].join(separator)] : [], (row, index) =>
    across(row, index).join(separator),
  );
}

const xtbml = (rows) =>
  `<?xml version="1.0"?>\n<XTbML><ContentClassification><ContentType>Population Mortality</ContentType><TableName>Trial</TableName></ContentClassification><Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/></MetaData><Values><Axis>\n${rows.map(({ age, qx }) => `<Y t="${age}">${qx}</Y>`).join("\n")}<Y t="199"/></Axis></Values></Table></XTbML>`;

const FORMS = {
  "l(x)": plain,
  "q(x) in capitals": (rows) => lines(rows, "AGE,Q(X)", ({ age, qx }) => `${age},${qx}`),
  "p(x) with tabs": (rows) => lines(rows, "x\tpx", ({ age, qx }) => `${age}\t${1 - qx}`),
  "d(x)": (rows) => lines(rows, "Age,dx", ({ age, dx }) => `${age},${dx}`),
  "m(x)": (rows) => lines(rows, "Age,mx", ({ age, qx }) => `${age},${qx / (1 - qx / 2)}`),
  "q(x) per 1,000": (rows) => lines(rows, 'Age,"qx per 1,000"', ({ age, qx }) => `${age},${1000 * qx}`),
  "q(x) as percentages": (rows) => lines(rows, "Age,Death rate", ({ age, qx }) => `${age},${100 * qx}%`),
  "lx beside Lx": (rows) => lines(rows, "age,Lx,lx", ({ age, lx, dx }) => `${age},${lx - dx / 2},${lx}`),
  "a byte-order mark and CRLF": (rows) => `\ufeff${plain(rows).replaceAll("\n", "\r\n")}`,
  "bare CR": (rows) => plain(rows).replaceAll("\n", "\r"),
  "UTF-16": (rows) => Buffer.from(`\ufeff${plain(rows)}`, "utf16le"),
  "UTF-16, big-endian, unmarked": (rows) => Buffer.from(plain(rows), "utf16le").swap16(),
  gzip: (rows) => gzipSync(plain(rows)),
  "German, in Windows-1252": (rows) =>
    Buffer.from(
      lines(
        rows,
        ["Sterbetafel für Männer;", "Alter;Sterbewahrscheinlichkeit"],
        ({ age, qx }) => `${age} Jahre;${comma(qx)}`,
      ),
      "latin1",
    ),
  "thousands with commas": (rows) =>
    lines(rows, "Age (years),Number surviving", ({ age, lx }) => `${age}-${age + 1},"${thousands(lx, ",")}"`),
  "thousands with points": (rows) => lines(rows, "Alter;lx", ({ age, lx }) => `${age};${thousands(lx, ".")}`),
  "thousands with spaces": (rows) =>
    lines(rows, "Âge;Survivants", ({ age, lx }) => `${age};${thousands(lx, "\u202f")}`),
  "titles, blank rows and a footer": (rows) =>
    `Table 5, of mortality, 1815\n\n${plain(rows).replace(/(\d0,.*\n)/g, "$1,\n")}\nSource: Milne, 1815, page 564.\n`,
  "no header": (rows) => lines(rows, [], ({ age, lx }) => `${age} ${lx}`),
  "aligned by spaces": (rows) =>
    lines(
      rows,
      ["A life table", "", "  Age  Number living  Dying"],
      ({ age, lx, dx }) => `${String(age).padStart(5)}${thousands(lx, ",").padStart(15)}${String(dx).padStart(7)}`,
    ),
  "all in exponents, with no header": (rows) =>
    lines(rows, [], ({ age, lx }) => `${age.toExponential(18)} ${lx.toExponential(18)}`),
  "a row of totals": (rows) => `${plain(rows)}Total,123456\n`,
  "oldest first": (rows) => plain(rows.toReversed()),
  "a row number first": (rows) => lines(rows, ",age,lx", ({ age, lx }, index) => `${index + 1},${age},${lx}`),
  "three panels": (rows) => panels(rows, ",", ["Age", "Living", "Decrement"]),
  "three panels with no heads": (rows) => panels(rows, "\t"),
  "ages across the top": (rows) => `age,${rows.map(({ age }) => age)}\nlx,${rows.map(({ lx }) => lx)}\n`,
  XTbML: xtbml,
  "the Society's CSV": (rows) =>
    lines(
      rows,
      [
        "Table Name:,Trial",
        "Content Type:,Annuitant Mortality",
        "",
        "Table # ,1",
        '"Row, Column (if applicable)->id:",Age',
        "Row\\Column,1",
      ],
      ({ age, qx }) => `${age},${qx}`,
    ),
  xlsx: (rows) =>
    workbook({
      Notes: [["About these tables"]],
      Data: [["A title"], [], ["Age", "lx"], ...rows.map(({ age, lx }) => [age, lx])],
    }),
};

test.each(Object.keys(FORMS))("a table written as %s is read back", async (form) => {
  await fc.assert(
    fc.asyncProperty(someRows, async (rows) => {
      const { firstAge, living } = await loadMortality(fileWith(FORMS[form](rows), "download"), { allowShort: true });
      expect([firstAge, living.length]).toEqual([rows[0].age, rows.length]);
      for (const [index, { lx }] of rows.entries()) expectNear(living[index] / living[0], lx / rows[0].lx);
    }),
    { ...SEEDED, numRuns: 4 },
  );
});

test("a damaged file gives a sound table or a clean error that names it", async () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc.constantFrom('"', "\n", ",", ";", "-", "<", "1e999", "99999").map(Buffer.from),
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      someRows,
      fc.constantFrom(...Object.values(FORMS)),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      async (rows, form, edits) => {
        const damage = (bytes, [at, cut, added]) =>
          Buffer.concat([bytes.subarray(0, at % bytes.length), added, bytes.subarray((at % bytes.length) + cut)]);
        const path = fileWith(edits.reduce(damage, Buffer.from(form(rows))));
        const outcome = await loadMortality(path).catch((error) => error);
        if (outcome instanceof Error)
          expect([outcome instanceof InputError, outcome.message], outcome.stack).toEqual([
            true,
            expect.stringContaining(path),
          ]);
        else
          expect(
            outcome.living.every(
              (alive, index) => alive > 0 && alive <= (outcome.living[index - 1] ?? Number.MAX_VALUE),
            ),
          ).toBe(true);
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
});

test("a heading in another alphabet's code page is left out with a warning, and the figures are read", async () => {
  const russianIn1251 = "\xd2\xe0\xe1\xeb\xe8\xf6\xe0";
  const table = await loadMortality(fileWith(Buffer.from(`${russianIn1251}\n\nage,lx\n60,9\n61,4\n62,0\n`, "latin1")));
  expect([...table.living]).toEqual([9, 4]);
  expect(table.source).not.toContain("headed");
  expect(table.warnings).toContainEqual(expect.stringMatching(/heading .* UTF-8/));
});
