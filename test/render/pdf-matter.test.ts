import { createHash } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { projectPath, readText } from "../support/files.js";
import { bookFrom, linesOf, TEN_AGES } from "../support/pdf.js";

describe.each([
  ["price", "40-50", "13.389, so that £60 a year is worth £803 6s. 10d."],
  ["milne", "40 & 50", "13·389, so that £60 a year is worth £803 6s. 10d."],
  ["modern", "Elder", "13.389, so that 60 a year is worth 803.34."],
])("a volume in the %s template", (template, ages, example) => {
  let book;
  const pageAt = async (destination) => book.pages[await book.document.getPageIndex(destination[0])];
  beforeAll(async () => {
    book = await bookFrom({ title: "A Trial", table: "carlisle", rates: 5, template, originals: ["milne-carlisle-5"] });
  });

  test("says what it is, on the title page and in its metadata", async () => {
    expect(book.pages[0].text).toMatch(/A Trial.*a modern recomputation, not a facsimile/i);
    expect((await book.document.getMetadata()).info).toMatchObject({
      Title: "A Trial",
      Creator: expect.stringContaining("annuity-tables"),
    });
  });

  test("writes ages in its own way", () =>
    expect(book.pages.some(({ items }) => items.some(({ text }) => text === ages))).toBe(true));

  test("has a preface with the source, the closing and an example from its own figures", () => {
    const text = book.text.replace(/\s+/g, " ").replaceAll("- ", "-");
    for (const part of ["Nineteenth-Century Knowledge Project", "all who reach age 104 die within that year", example])
      expect(text).toContain(part);
    const [, folio] = /page (\d+)\. It gives 9[.·]985/.exec(text);
    expect(book.pages.find(({ label }) => label === folio).text).toContain("9.985");
  });

  test("has plates, errata, and a colophon with the checksum of the data", () => {
    const checksum = createHash("sha256")
      .update(readText(projectPath("tables/mortality/carlisle.csv")))
      .digest("hex");
    expect(book.text).toMatch(/Plate I\b.*Plate II\b.*Collation and errata.*15487.*15\.187/is);
    expect(book.pages.at(-1).text).toContain(checksum);
  });

  test("labels each page with its printed folio, at the fore-edge", () => {
    for (const page of book.pages.slice(2).filter(({ items }) => items.length > 0)) {
      expect(linesOf(page)[0].at(page.isRecto ? -1 : 0).text).toBe(page.label);
    }
    expect(book.pages.find(({ label }) => label === "1").isRecto).toBe(true);
  });

  test("links each line of the contents to the page that it names", async () => {
    const contents = book.pages[2];
    const links = await contents.source.getAnnotations();
    expect(links.length).toBeGreaterThan(15);
    for (const {
      rect: [left, bottom, right, top],
      dest,
    } of links) {
      const within = contents.items.filter(
        (item) =>
          item.left >= left - 1 &&
          item.right <= right + 1 &&
          contents.height - item.baseline > bottom &&
          contents.height - item.baseline < top,
      );
      expect(within.at(-1).text).toBe((await pageAt(dest)).label);
    }
  });

  test("has nested bookmarks that lead to their headings", async () => {
    const outline = await book.document.getOutline();
    const joint = outline.find(({ title }) => title.includes("two joint lives"));
    expect((await pageAt(joint.dest)).text).toMatch(/Table III\b/i);
    expect(joint.items.length).toBeGreaterThan(5);
    for (const { title, dest } of joint.items) expect((await pageAt(dest)).text).toContain(title);
  });

  test("prints accents, Greek and Cyrillic, and names a character that no face has", async () => {
    const title = "Dvořák Πινακες Таблицы (a\\b) 年";
    const { pages, stderr } = await bookFrom(
      { title, description: title, table: "ten.csv", rates: 5, template },
      { "ten.csv": TEN_AGES },
    );
    const squeezed = (text) => text.toUpperCase().replace(/\s/g, "");
    for (const page of [pages[0], pages[3]]) expect(squeezed(page.text)).toContain(squeezed(title.replace("年", "□")));
    expect(stderr).toContain('"年" (U+5E74)');
  });
});
