import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { htmlReport } from "../../pipeline/render/report/html-report.js";
import { figuresCsv } from "../../pipeline/render/report/records.js";
import { collatedText } from "../support/collation.js";
import { projectPath, readCsv } from "../support/files.js";
import { workbook } from "../support/workbook.js";

const milne = readCsv(projectPath("tables/originals/milne-carlisle-5.csv"));
const joint = milne.filter(({ y }) => y);
const JOINT = { measure: "annuity-joint" };
const SINGLE = { measure: "annuity-single" };

const lines = (head, line, rows = joint) => [head, ...rows.map(line)].join("\n");
const verdicts = ({ figures }) => Object.fromEntries(figures.map(({ ages, verdict }) => [ages, verdict]));
const long = (change) =>
  lines("measure,rate,x,y,printed", ({ x, y, printed }) => `annuity-joint,5,${x},${y},${change(printed)}`);

describe("a transcription gives the verdicts of the clean file", () => {
  test.each([
    [
      "ages as 40 & 50, with raised points and a title",
      lines(
        "Table VII. Two lives\n\nAges,5 per cent.",
        ({ x, y, printed }) => `${x} & ${y},${printed.replace(".", "·")}`,
      ),
      JOINT,
    ],
    [
      "ages as 40-50, with decimal commas",
      lines("Ages;5%", ({ x, y, printed }) => `${x}-${y};${printed.replace(".", ",")}`),
      JOINT,
    ],
    [
      "aligned by spaces",
      lines("Ages        5 per cent.", ({ x, y, printed }) => `${`${x} & ${y}`.padEnd(12)}${printed.padStart(8)}`),
      JOINT,
    ],
    [
      "a column for each age, and the rate by a flag",
      lines("Younger\tElder\tValue", ({ x, y, printed }) => `${x}\t${y}\t${printed}`),
      { ...JOINT, rate: 5 },
    ],
    ["blank cells", lines("ages,4,5,6", ({ x, y, printed }) => `${x}-${y},,${printed},—`), JOINT],
    [
      "two panels",
      lines(
        "Ages,5,Ages,5",
        (row, index) => [row, joint[index + 97]].map((one) => (one ? `${one.x}-${one.y},${one.printed}` : ",")).join(),
        joint.slice(0, 97),
      ),
      JOINT,
    ],
    ...[..."·∙-,*'’ "].map((point) => [
      `"${point}" for the point`,
      long((printed) => `"${printed.replace(/^0?\.|\./, point)}"`),
      {},
    ]),
    ["lost trailing zeros", long((printed) => String(Number(printed))), {}],
    ["lost leading zeros", long((printed) => printed.replace(/^0/, "")), {}],
    [
      "full-width digits",
      long(String).replace(/(?<=,5,).*/g, (cells) => cells.replace(/\d/g, (digit) => "０１２３４５６７８９"[digit])),
      {},
    ],
    ["UTF-16", Buffer.from(`\ufeff${long(String)}`, "utf16le"), {}],
    [
      "a workbook",
      workbook({ Page: [["x", "y", 5], ...joint.map(({ x, y, printed }) => [Number(x), Number(y), Number(printed)])] }),
      JOINT,
    ],
  ])("%s", async (_, content, defaults) =>
    expect(verdicts(await collatedText(content, defaults))).toEqual(verdicts(await collatedText(long(String)))),
  );
});

test("a stray mark among true points is damage", async () => {
  const { figures } = await collatedText("age,5\n40,13.390\n41,13-245\n42,13.101", SINGLE);
  expect(figures[1]).toMatchObject({ verdict: "unreadable", likelyReading: "13.245" });
});

test.each(["40.0 & 50", "40.0 & 50.0", "40. and 50.", "40,0 & 50,0", "40.00-50.00", "40, 50", "40,50"])(
  "%j is two lives",
  async (ages) =>
    expect((await collatedText(`ages,5\n"${ages}",9.985`, JOINT)).figures).toMatchObject([
      { ages: [40, 50], verdict: "agrees" },
    ]),
);

test("rates across the page go to their own figures", async () => {
  const { figures } = await collatedText("Age,5 per cent.,6 per cent.\n0,12.083,10.439\n2,14.983,12.925", SINGLE);
  expect(figures.map(({ series, ages, verdict }) => `${series.rate} ${ages} ${verdict}`)).toEqual([
    "5 0 agrees",
    "6 0 rounding",
    "5 2 agrees",
    "6 2 rounding",
  ]);
});

test("ages across the page make a grid", async () => {
  const { figures } = await collatedText("Age,50\n40,9.985", { ...JOINT, rate: 5 });
  expect(figures).toMatchObject([{ ages: [40, 50], verdict: "agrees" }]);
});

test("duplicate rows and ages outside the table are reported, not dropped", async () => {
  const { figures, notes } = await collatedText("age,5\n40,13.389\n40,13.839\n120,0.500", SINGLE);
  expect(figures).toHaveLength(3);
  expect(notes).toEqual([
    expect.stringMatching(/Line 3: a duplicate of line 2/),
    expect.stringMatching(/Line 4: 120 is outside the table/),
  ]);
});

test.each([
  ["age,5\n40,13.389", {}, /line 2: nothing says what the figures are/],
  ["age,value\n40,13.389", SINGLE, /line 2: nothing gives the rate/],
  ["age,5\n40,13.389\n4l,13.245", SINGLE, /line 3: "4l" is not an age/],
  ["age,5\n40,13,389", SINGLE, /line 2: there are more cells than column heads/],
  ["measure,rate,x,printed\nanuity-single,5,40,13.389", {}, /line 2: unknown measure/],
  ["nothing here", {}, /no figures were found/],
])("%j is refused", (content, defaults, message) => expect(collatedText(content, defaults)).rejects.toThrow(message));

test("users' text stays text in the report and the CSV", async () => {
  const collation = await collatedText('age,5\n40,"<img src=x onerror=alert(1)>"\n41,=HYPERLINK(1)', SINGLE);
  expect(htmlReport(collation)).toContain("&lt;img src=x");
  expect(htmlReport(collation)).not.toMatch(/<img|<script|https?:/);
  expect([...figuresCsv(collation)].join("")).toContain(",'=HYPERLINK(1),");
});

test("the CSV keeps its columns on one, two and three lives, among figures that agree and that do not", async () => {
  // De Moivre's law at no interest: with four years left, 3, 2 and 1 in 4 reach each payment.
  const rows = [
    ["single", "0,,", "1.500", (3 + 2 + 1) / 4, "agrees"],
    ["single", "9,,", "1.000", "", "unexplained"],
    ["joint", "0,0,", "0.875", (9 + 4 + 1) / 16, "agrees"],
    ["joint", "0,0,0", "0.5626", (27 + 8 + 1) / 64, "rounding"],
    ["joint", "2,2,2", "0.1250", 1 / 8, "agrees"],
  ];
  const text = lines("measure,rate,x,y,z,printed", ([on, ages, printed]) => `annuity-${on},0,${ages},${printed}`, rows);
  const collation = await collatedText(text, {}, "de-moivre#limit=4");
  const records = parse(Array.from(figuresCsv(collation), String).join(""), { columns: true });
  expect(
    records.map(({ x, y, z, printed, computed, verdict }) => [
      `${x},${y},${z}`,
      printed,
      computed && +computed,
      verdict,
    ]),
  ).toEqual(
    rows.map(([, ages, printed, exact, verdict]) => [ages, printed, exact && expect.closeTo(exact, 12), verdict]),
  );
  expect(records.map(({ per, line }) => `${per} ${line}`)).toEqual(["1 2", "1 3", "1 4", "1 5", "1 6"]);
});

test("a panel that is longer than the one before it is read to its end", async () => {
  const { figures } = await collatedText("age,5,age,5\n40,13.390,41,13.245\n,,42,13.101\n", SINGLE);
  expect(figures.map(({ ages, printed }) => `${ages} ${printed}`)).toEqual(["40 13.390", "41 13.245", "42 13.101"]);
});

test("a column that is left out is reported once for each table, though its heads come again", async () => {
  const page = "age,5,four\n40,13.390,15.074\nage,5,four\n41,13.245,14.883\nage,3,four\n40,17.143,15.074\n";
  const { notes } = await collatedText(page, SINGLE);
  expect(notes).toEqual(
    [2, 6].map((line) => expect.stringContaining(`Line ${line}: the figures in column 3 are left`)),
  );
});

test("a PDF under the name of a transcription is called a PDF", () =>
  expect(collatedText("\n%PDF-1.4\n1 0 obj")).rejects.toThrow(/page\.csv: this is a PDF, and not a transcription/));

test("a column of figures is never left out in silence", async () => {
  const page = "age,３,four,,5,page\n40,17.143,15.074,14.2,13.390,7\n41,16.890,14.883,14.0,13.245,7\n";
  const { figures, notes } = await collatedText(page, { measure: "annuity-single" });
  expect(figures.map(({ series, printed }) => `${series.rate} ${printed}`)).toEqual([
    "3 17.143",
    "5 13.390",
    "3 16.890",
    "5 13.245",
  ]);
  expect(notes).toEqual([
    'Line 2: the figures in column 3 are left out, since its head "four" is no rate, age or measure.',
    "Line 2: the figures in column 4 are left out, since it has no head.",
  ]);
});

test("heads that come again are no damaged row, though a note beside them differs", async () => {
  const page = ",3.5,4.5,First page\n40,16.0,14.2\n,3.5,4.5,Second page\n41,15.8,14.0\n";
  const { figures } = await collatedText(page, { measure: "annuity-single" });
  expect(figures.map(({ ages, series }) => `${ages} ${series.rate}`)).toEqual(["40 3.5", "40 4.5", "41 3.5", "41 4.5"]);
});
