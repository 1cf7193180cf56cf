import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { lastAge, loadMortality, value } from "../../pipeline/index.js";
import { decodeText } from "../../pipeline/load/text/decode.js";
import { lazyRows, splitRows } from "../../pipeline/load/text/rows.js";
import { listMortality } from "../../pipeline/mortality/load-mortality.js";
import { expectNear, expectWithin } from "../support/expect-near.js";
import { folderWith } from "../support/files.js";
import { csv, loadText, madeUpRows, offersOf, rateAt } from "../support/mortality.js";
import { workbook } from "../support/workbook.js";

const [MEN, WOMEN] = [madeUpRows(), madeUpRows(0.6)];
const PLACES = { q: 5, p: 5, m: 5, e: 2 };
const figure = (row, name) => row[name].toFixed(PLACES[name] ?? 0);
const figures = (row, names) => [...names].map((name) => figure(row, name));
const bySex = (men, women) => [
  ...MEN.map((row) => ({ ...row, sex: men })),
  ...WOMEN.map((row) => ({ ...row, sex: women })),
];
const expectMen = (table) => expectWithin(rateAt(table, 65), 0.01, 1e-5);

/** Text in a code page, by looking each character up among that code page's own. */
function encoded(text, codePage) {
  const decoder = new TextDecoder(codePage);
  const bytesOf = new Map();
  for (let first = 0x81; first <= 0xff; first++)
    for (const bytes of [
      [first],
      ...Array.from({ length: codePage.startsWith("windows") ? 0 : 191 }, (_, second) => [first, 64 + second]),
    ])
      bytesOf.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  return Buffer.from([...text].flatMap((char) => (char < "\x80" ? [char.charCodeAt(0)] : bytesOf.get(char))));
}

describe("the figures say what a column is", () => {
  test("under heads in no known language", async () => {
    const table = await loadText(
      csv("Yaş,aa,bb,cc,dd,ee,ff,gg", MEN, (row) => [row.x, ...figures(row, "mqldLTe")].join()),
    );
    expectMen(table);
    expect([table.column, table.warnings]).toEqual(["q(x), checked against m(x), l(x), d(x), e(x), L(x) and T(x)", []]);
  });

  test("rates per thousand are known by the numbers living beside them", async () =>
    expect(
      (await loadText(csv("age,aa,bb", MEN, (row) => [row.x, figure(row, "l"), (1000 * row.q).toFixed(3)].join())))
        .column,
    ).toBe("q(x) per 1,000, checked against l(x)"));

  test("a chance of surviving from birth is not one for a year", async () =>
    expectMen(await loadText(csv("age,survival probability", MEN, ({ x, l }) => `${x},${(l / 1e5).toFixed(7)}`))));

  test("deaths over exposure are a central rate", async () => {
    const table = await loadText(
      csv("age,deaths,exposure,rate", MEN.slice(0, 101), ({ x, d, L, m }) =>
        [x, Math.round(d / 3), (L / 3).toFixed(1), m.toFixed(6)].join(),
      ),
    );
    expectWithin(rateAt(table, 90), MEN[90].q, 1e-6);
  });

  test("a wrong expectation of life is reported", async () => {
    const { warnings } = await loadText(
      csv("age,qx,ex", MEN, (row) => [row.x, figure(row, "q"), figure({ e: row.e + (row.x === 40) }, "e")].join()),
    );
    expect(warnings).toEqual(["e(x) disagrees with q(x), which was taken, at age 40 (line 42)."]);
  });

  test("an index, a margin in another language, and discounted numbers are not offered", async () => {
    const line = ({ x, l, q }) =>
      [x, l.toFixed(0), WOMEN[x].l.toFixed(0), (x + 1) / 200, (q / 40).toFixed(6), (l / 1.04 ** x).toFixed(1)].join();
    const offers = await offersOf(loadText(csv("age,Plan A,Plan B,weight,virhe,diskontattu", MEN, line)));
    expect(offers).toEqual(["t.csv#group=plan-a", "t.csv#group=plan-b"]);
  });

  test.each([
    [
      "a population",
      csv(["Population by age", "Age,Males,Females"], MEN, ({ x, l }) =>
        [x, (l * 4.1 * 0.98 ** x).toFixed(0), (l * 4.2 * 0.98 ** x).toFixed(0)].join(),
      ),
    ],
    [
      "expectations of life",
      csv("Age,Males,Females", MEN, (row) => [row.x, figure(row, "e"), figure(WOMEN[row.x], "e")].join()),
      /these figures are expectations of life/,
    ],
    ["an untitled scale", csv("Age,2020,2021", MEN, ({ x }) => [x, 0.002 + x / 20_000, 0.003 + x / 20_000].join())],
  ])("%s is refused", (_, content, why = /their shape does not tell/) =>
    expect(loadText(content)).rejects.toThrow(why),
  );
});

describe("an abridged table", () => {
  const abridged = (head, top, rateOf) =>
    csv(
      `age,${head}`,
      MEN.filter(({ x }) => x % 5 === 0 && x >= 40 && x <= top),
      (row) => `${row.x},${rateOf(row)}`,
    );

  test("of m(x) is read over each whole interval", async () => {
    const table = await loadText(
      abridged("mx", 100, ({ m }) => m),
      "#interpolate",
    );
    expectNear(rateAt(table, 65, { years: 5 }), 1 - Math.exp(-5 * MEN[65].m));
  });

  test("of unnamed five-year rates is not taken for m(x)", async () => {
    const fiveYears = ({ x, l }) => 1 - MEN[x + 5].l / l;
    expectNear(
      rateAt(await loadText(abridged("2020", 100, fiveYears), "#interpolate"), 65, { years: 5 }),
      fiveYears(MEN[65]),
    );
  });

  test("that could be either asks", async () =>
    expect(
      await offersOf(
        loadText(
          abridged("death rate", 80, ({ m }) => 3 * m),
          "#interpolate,close",
        ),
      ),
    ).toEqual([
      "t.csv#interpolate,close,kind=qx",
      "t.csv#interpolate,close,kind=mx",
      "t.csv#close,interpolate=yearly",
    ]));
});

test("a file's name may say that yearly rates are central", async () =>
  expectWithin(
    rateAt(
      await loadText(
        csv("Age,Total", MEN, ({ x, m }) => `${x},${m}`),
        "",
        "Mx_1x1.csv",
      ),
      100,
    ),
    MEN[100].q,
    1e-9,
  ));

test.each([
  ["sex", "Mężczyźni", "Kobiety"],
  ["kön", "män", "kvinnor"],
  ["性別", "男", "女"],
  ["성별", "남자", "여자"],
  ["nem", "F", "N"],
  ["geslacht", "M", "V"],
  ["sexo", "V", "M"],
  ["płeć", "1", "2"],
  ["group", "Uomini", "Donne"],
])("under %s, the men are %s and the women %s", async (head, men, women) => {
  const content = csv(`${head},age,qx`, bySex(men, women), (row) => [row.sex, row.x, figure(row, "q")].join());
  expectMen(await loadText(content, "#sex=male"));
  expectNear(rateAt(await loadText(content, `#${head}=${women}`), 65), 0.006);
});

test("M beside H at the head of a column is the women, and no central rate", async () => {
  const content = csv("Edad,H,M", MEN, ({ x, q }) => [x, q, WOMEN[x].q].join());
  expect(await offersOf(loadText(content))).toEqual(["t.csv#sex=male", "t.csv#sex=female"]);
  expectMen(await loadText(content, "#sex=male"));
});

test("codes that could be either sex are not guessed", async () => {
  const content = csv("sex,age,qx", bySex("V", "M"), (row) => [row.sex, row.x, figure(row, "q")].join());
  expect(await offersOf(loadText(content, "#sex=male"))).toEqual(["t.csv#sex=v", "t.csv#sex=m"]);
});

test.each([
  ["menos de 1 año", "# años", "90 y más años"],
  ["Y_LT1", "Y#", "Y_GE90"],
  ["0歳", "#歳", "90歳以上"],
  ["1 yaşından küçük", "#", "90 ve üzeri"],
])("ages from %j to %j and %j", async (first, usual, last) => {
  const label = (x) => (x === 0 ? first : x === 90 ? last : usual.replace("#", x));
  const table = await loadText(csv("age;lx", MEN.slice(0, 91), (row) => `${label(row.x)};${figure(row, "l")}`));
  expectMen(table);
  expect([table.firstAge, lastAge(table)]).toEqual([0, 120]);
});

const FUNCTIONS = { DEATHRATE: "m", LIFEXP: "e", PROBDEATH: "q", PYLIVED: "L", SURVIVORS: "l" };
const sheetJs = () => createRequire(import.meta.url)("@e965/xlsx");
function saved(bookType) {
  const { utils, write } = sheetJs();
  const book = utils.book_new();
  for (const [name, rows] of [
    ["Femmes", WOMEN],
    ["Hommes", MEN],
  ])
    utils.book_append_sheet(book, utils.aoa_to_sheet([["Âge", "qx"], ...rows.map(({ x, q }) => [x, q])]), name);
  return write(book, { type: "buffer", bookType });
}

test.each(
  Object.entries({
    "Eurostat's TSV": () =>
      csv("indic_de,sex,age\\TIME_PERIOD\t2021", Object.entries(FUNCTIONS), ([code, name]) => [
        ...bySex("M", "F")
          .map((row) => `${code},${row.sex},Y${row.x}\t${figure(row, name)} p`)
          .sort(),
        `${code},M,Y_GE85\t:`,
      ]),
    "functions in rows, in unknown words": () =>
      csv("sukupuoli;ikä;tieto;arvo", bySex("Miehet", "Naiset"), (row) => [
        `${row.sex};${row.x};eka;${figure(row, "q")}`,
        `${row.sex};${row.x};toka;${figure(row, "l")}`,
      ]),
    "ages across, after two labels": () =>
      csv(
        `Sex,Year,${MEN.map(({ x }) => x)}`,
        [
          ["Female", WOMEN],
          ["Male", MEN],
        ],
        ([sex, rows]) => `${sex},2020,${rows.map(({ q }) => q)}`,
      ),
    "weeks and months before the years": () =>
      csv(["生命表（男）", "x,lx,qx", "0週,100000,0.00067", "1,99933,0.00005", "2月,99906,0.00008"], MEN, (row) =>
        [row.x || "0年", ...figures(row, "lq")].join(),
      ),
    "Shift JIS": () =>
      encoded(
        csv("年齢,女,男", MEN, ({ x, q }) => `${x}歳,${WOMEN[x].q},${q}`),
        "shift_jis",
      ),
    "JSON lines": () => csv([], bySex("M", "F"), ({ sex, x, q }) => JSON.stringify({ sex, age: x, qx: q })),
    "JSON by columns": () =>
      JSON.stringify({
        data: { age: MEN.map(({ x }) => x), female: WOMEN.map(({ q }) => q), male: MEN.map(({ q }) => q) },
      }),
    "JSON-stat": () =>
      JSON.stringify({
        id: ["sex", "age"],
        dimension: {
          sex: { category: { index: { 2: 0, 1: 1 }, label: { 1: "Men", 2: "Women" } } },
          age: { category: { index: MEN.map(({ x }) => `Y${x}`) } },
        },
        value: [...WOMEN, ...MEN].map(({ q }) => q),
      }),
    ods: () => saved("ods"),
    xls: () => saved("xls"),
    "a web page whose heads have lost their places": () =>
      csv("<html><table><tr><td>Females<td>Males<tr><td>Age<td>lx<td>qx<td>lx<td>qx", MEN, (row) =>
        ["<tr>", row.x, ...figures(WOMEN[row.x], "lq"), ...figures(row, "lq")].join("<td>"),
      ),
  }),
)("the men are found in %s", async (_, content) => expectMen(await loadText(content(), "#sex=male")));

test.each([
  ["an age", "sixty,Males,lx,100000", /line 2: "sixty" is not an age/],
  ["a figure", "60,Males,lx,1OOOOO", /line 2: l\(x\) at age 60 is "1OOOOO"/],
])("%s damaged on the first row of a long layout is not taken for a head", (_, row, message) =>
  expect(
    loadText(csv(["age,sex,function,value", row], MEN.slice(61), ({ x, l }) => `${x},Males,lx,${l.toFixed(0)}`)),
  ).rejects.toThrow(message),
);

test("Chinese that could pass for Korean is not printed as Korean", () =>
  expect(decodeText(encoded("牢毙逞胶".repeat(4), "gbk"))).not.toMatch(/[가-힣]/));

test("a stray cell far out on a sheet is passed over", async () => {
  const cell = (place, text) => `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
  const rows = [
    ["age", "lx"],
    [60, 9],
    [61, 4],
  ].map(([age, lx], at) => `<row r="${at + 1}">${cell(`A${at + 1}`, age)}${cell(`B${at + 1}`, lx)}</row>`);
  const sheet = `<worksheet><sheetData>${rows.join("")}<row r="1048576">${cell("XFD1048576", "x")}</row></sheetData></worksheet>`;
  expect([...(await loadText(workbook({ Data: sheet }))).living]).toEqual([9, 4]);
});

test("a life table is found in a book's raw text, and a misread figure is never mended unasked", async () => {
  const panels = (_, row) =>
    [0, 1, 2]
      .flatMap((panel) => [row + 37 * panel, row === 25 && panel === 0 ? 507 : figure(MEN[row + 37 * panel], "l")])
      .join(" ");
  const text = [
    "The table which follows shews how many are living at each age, out of so many born.",
    csv(["TABLE V.", "Age. Perf. liv. Age. Perf. liv. Age. Perf. liv."], MEN.slice(0, 37), panels),
    "And these are the values of lives, at 3 and 4 per cent. as they are found from it.",
    csv([], MEN.slice(1, 90), ({ x, e }) => `${x} ${(e / 4).toFixed(3)} ${(e / 5).toFixed(3)}`),
  ].join("\n");
  const folder = folderWith({ "book.txt": text });
  await expect(loadMortality("book.txt", { folder })).rejects.toThrow(/line 30: l\(x\) at age 26 rises/);
  const { tables } = await listMortality("book.txt", { folder });
  const table = await loadMortality(tables[0].name, { folder });
  expect([tables.length, table.adjustments]).toEqual([
    1,
    [expect.stringMatching(/At age 25, l\(x\) is taken as 98\d+, where the file has "507"/)],
  ]);
  expectWithin(value("expectation-single", { table, ages: [0] }), MEN[0].e, 0.01);
});

test.each([
  [
    "euc-kr",
    "이 표는 대한민국 국민의 생명 연금표이며, 나이와 이자율에 따라 연금의 가치를 보여 준다. 모든 값은 일 년에 한 번 지급하는 것으로 계산하였다.",
  ],
  [
    "shift_jis",
    "この表は生命年金の価値を年齢と利率ごとに示したものである。すべての値は年に一度の支払いとして計算している。",
  ],
  [
    "windows-1251",
    "Эта таблица показывает стоимость пожизненной ренты для каждого возраста и при каждой ставке процента.",
  ],
  ["windows-1252", "Tábua de população: coração, «été», Þýðing, São João – “É só ½ × 3”…"],
])("a few sentences show that they are in %s", (codePage, text) => {
  const western = { "–": "\x96", "“": "\x93", "”": "\x94", "…": "\x85" };
  const bytes = codePage.endsWith("1252")
    ? Buffer.from(
        text.replace(/[–“”…]/g, (char) => western[char]),
        "latin1",
      )
    : encoded(text, codePage);
  expect(decodeText(bytes)).toBe(text);
});

describe("rows of text", () => {
  test("quotation marks enclose delimiters, themselves and line ends, and elsewhere are text", () =>
    expect(splitRows('1, "a,b" ,"say ""so"""\n2,"two\nlines",5" disc\n\n3,="0.50",\'7')).toEqual([
      { line: 1, cells: ["1", "a,b", 'say "so"'] },
      { line: 2, cells: ["2", "two\nlines", '5" disc'] },
      { line: 5, cells: ["3", "0.50", "7"] },
    ]));

  test("a large file, which is not held as cells, gives the same table", async () => {
    const years = Array.from({ length: 300 }, (_, step) => 1751 + step);
    const text = csv("note,year,age,qx", years, (year) =>
      (year === 1900 ? MEN : WOMEN).map(({ x, q }) => `"a, b",${year},${x},${q}`),
    );
    expect(Object.hasOwn(lazyRows(text)[0], "cells")).toBe(false);
    expectMen(await loadText(text, "#year=1900"));
  });

  test("a file of one row over and over is refused at its third line", () =>
    expect(loadText(`age,lx\n${"0,1\n".repeat(5000)}`)).rejects.toThrow(/line 3: age 0 is repeated \(see line 2\)/));
});
