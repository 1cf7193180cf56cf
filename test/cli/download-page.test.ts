import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { succeed } from "../support/cli.js";
import { folderWith } from "../support/files.js";
import { readPdf } from "../support/pdf.js";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
const ODD_TITLE = '</script><img src=x onerror="document.title=1">';

describe.skipIf(!executablePath)("the download page, opened from a disk on a phone (needs Chromium)", () => {
  let browser;
  let page;
  let output;
  const requests = [];
  const faults = [];

  beforeAll(async () => {
    const cwd = folderWith({
      "odd.yaml": `name: an odd one\ntitle: '${ODD_TITLE}'\ntable: de-moivre#limit=9\nrates: 5`,
    });
    await succeed("build milne morgan odd.yaml", { cwd });
    output = join(cwd, "output");
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => faults.push(error));
    await page.goto(pathToFileURL(join(output, "index.html")).href);
  });
  afterAll(() => browser?.close());

  test("asks for nothing outside, fits the screen, and shows a title as text", async () => {
    expect([requests.filter((url) => !url.startsWith("file:")), faults]).toEqual([[], []]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    expect(await page.locator("h3").allTextContents()).toContain(ODD_TITLE);
  });

  test("links only to files that exist, of every kind", async () => {
    const paths = (await page.locator("a").evaluateAll((links) => links.map(({ href }) => href))).map((url) =>
      fileURLToPath(url),
    );
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
    expect(paths.map((path) => path.split(".").at(-1))).toEqual(expect.arrayContaining(["pdf", "csv", "zip", "html"]));
  });

  test("looks up a figure by keyboard alone, and names the page that it stands on", async () => {
    for (const key of ["Tab", "Tab", "End", "Tab", ..."50,40", "Tab", "5", "Enter"]) await page.keyboard.press(key);
    const answer = await page.locator("output").textContent();
    expect(answer).toMatch(/^15\.06433/);
    const [, sheet] = /#page=(\d+)/.exec(await page.locator("output a").getAttribute("href"));
    const printed = (await readPdf(join(output, "milne/milne.pdf"))).pages[sheet - 1];
    expect(answer).toContain(`page ${printed.label} `);
    expect(printed.text).toMatch(/40 & 50 \S+ \S+ 15\.064/);
  });

  test("needs no rate for a probability, and explains a bad age", async () => {
    const ask = async (ages) => {
      await page.getByLabel("Ages").fill(ages);
      await page.getByRole("button").click();
      return page.locator("output").textContent();
    };
    await page.getByLabel("Volume").selectOption("morgan");
    expect(await ask("30 & 40")).toMatch(/^0\.409[34]/);
    expect(await ask("30, 140")).toMatch(/outside the table/);
  });
});
