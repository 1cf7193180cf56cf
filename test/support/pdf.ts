import { readFileSync } from "node:fs";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";

/** Reading a page is slow, so `read` takes only those from one position, and before another. */
export async function openPdf(bytes) {
  const document = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  const labels = await document.getPageLabels();
  const pages = [];
  const pageAt = (index) => (pages[index] ??= readPage(document, index, labels[index]));
  const read = (from = 0, to = labels.length) =>
    Promise.all(labels.slice(from, to).map((_, index) => pageAt(from + index)));
  return { document, labels, pageAt, read };
}

/** A page's text with its positions, in points from the top left, as pdf.js reads them. */
async function readPage(document, index, label) {
  const source = await document.getPage(index + 1);
  const [, , width, height] = source.view;
  const items = (await source.getTextContent()).items
    .filter(({ str }) => str.trim())
    .map(({ str, transform, width: across, fontName }) => ({
      text: str.trim(),
      left: transform[4],
      right: transform[4] + across,
      baseline: height - transform[5],
      size: transform[0],
      font: fontName,
    }));
  return { label, width, height, items, isRecto: index % 2 === 0, text: textOf(items), source };
}

export const textOf = (pieces) => pieces.map(({ text }) => text).join(" ");

export async function readPdf(path) {
  const { document, read } = await openPdf(readFileSync(path));
  const pages = await read();
  return { document, pages, text: pages.map(({ text }) => text).join("\n") };
}

export const isFigure = ({ text }) => /^−?\d+\.\d+$/.test(text);
export const isAges = ({ text }) => /^\d+((-|, | & )\d+)*$/.test(text);

export function linesOf(page) {
  const lines = new Map();
  for (const item of page.items) {
    const key = Math.round(item.baseline * 4);
    lines.set(key, [...(lines.get(key) ?? []), item]);
  }
  return [...lines].sort(([a], [b]) => a - b).map(([, items]) => items.sort((a, b) => a.left - b.left));
}

/** The first line of a page's running head. */
export const headOf = (page) => textOf(linesOf(page)[0]);
export const footOf = (page) => textOf(page.items.filter(({ baseline }) => baseline > page.height - 50));

const isStubHead = ({ text, size, baseline }) =>
  size < 9 && baseline > 60 && /^(Ages?( of.*)?|Elder|Years|Lives|Months|Rate,\s%)$/.test(text);

/** Each set of column heads, with the line above it, the name of its table if the page gives one, and its rows. */
export function blocksOf(page) {
  const blocks = [];
  let [above, name, previous] = [];
  for (const item of page.items.filter(({ baseline }) => baseline > 60 && baseline < page.height - 50)) {
    const block = blocks.at(-1);
    const isInHeads =
      block && block.heads.at(-1) === previous && item.font === previous.font && item.size === previous.size;
    if (isInHeads) block.heads.push(item);
    else if (isStubHead(item)) blocks.push({ above, name, heads: [item], items: [] });
    else if (block && (isAges(item) || isFigure(item))) block.items.push(item);
    else [above, name] = [item.text, /^TABLE [^,.]+/.exec(item.text)?.[0] ?? name];
    previous = item;
  }
  return blocks.map((block) => ({ ...block, rows: linesOf(block) }));
}

/** Reads figures as a person would: the ages to the left, the head that stands above, and the line above that. */
export function readFigures(page) {
  return blocksOf(page).flatMap(({ heads, above, name, rows }) =>
    rows.flatMap((line) =>
      line.filter(isFigure).map((figure) => {
        const stub = line.findLast((item) => item.left < figure.left && isAges(item));
        const head = textOf(heads.filter((item) => item.left < figure.right && item.right > figure.left));
        return { ...figure, ages: stub?.text.match(/\d+/g).map(Number), head, above, name, folio: Number(page.label) };
      }),
    ),
  );
}

export const TEN_AGES = "age,lx\n60,100\n61,92\n62,80\n63,71\n64,55\n65,40\n66,31\n67,18\n68,9\n69,2\n70,0\n";
