import { readFileSync } from "node:fs";
import { distinct } from "../../collections.js";
import { packagePath } from "../../package-files.js";
import { Html, html, htmlPage } from "../../render/html.js";
import { counted, sizeInWords } from "../../words.js";
import type { FileRecord, Manifest, VolumeRecord } from "../manifest.js";
import { LOOKUP_FILE } from "./lookup-data.js";

export const FACE_PATH = "fonts/eb-garamond.ttf";

const STYLE = `
@font-face { font-family: "Book Face"; src: url(${FACE_PATH}); font-display: swap; }
body { max-width: 44rem; font-size: 1.2rem; font-variant-numeric: oldstyle-nums; }
article { border-top: 1px solid; padding: .4rem 0 1.2rem; }
h3 { font-size: 1.45rem; margin: 1rem 0 .2rem; }
.subtitle, .downloads, footer { text-align: center; } .subtitle { font-style: italic; margin: 0; }
.downloads a { display: inline-block; margin: .25rem; padding: .5rem .9rem; border: 1px solid; text-decoration: none; }
.downloads a:hover { background: #f3ecd9; }
ul { padding-left: 1.2rem; margin: .4rem 0; } li { margin: .35rem 0; } small, footer { color: #55503f; }
summary { cursor: pointer; padding: .4rem 0; }
form { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: .7rem 1rem; border: 4px double; padding: 1rem; }
label { display: block; font-variant: small-caps; letter-spacing: .04em; }
input, select, button { font: inherit; width: 100%; box-sizing: border-box; min-height: 2.75rem; padding: .3rem .5rem;
  border: 1px solid #6b6455; border-radius: 0; background: #fff; color: inherit; }
button { background: #1d1a16; color: #fdfbf5; cursor: pointer; }
.wide { grid-column: 1 / -1; } output { text-align: center; } output strong { display: block; font-size: 2rem; font-weight: normal; }
footer { border-top: 4px double; font-size: 1rem; } footer p { text-align: left; }
`;

const urlOf = (path: string) => path.split("/").map(encodeURIComponent).join("/");

export function downloadPage({ volumes, files, version }: Manifest): string {
  const lookups = files.filter(({ volume, path }) => path === `${volume}/${LOOKUP_FILE}`);
  const body = html`<header>
<h1>Tables of Life Annuities</h1>
<p><i>Modern recomputations, in books to print and in figures to compute with.</i></p>
</header>
<main>
${lookups.length > 0 && lookupForm()}
<h2>The volumes</h2>
${volumes.map((volume) =>
  volumeEntry(
    volume,
    files.filter((file) => file.volume === volume.name),
  ),
)}
</main>
<footer>
${distinct(volumes.flatMap(({ sources }) => sources)).map((source) => html`<p>${source}</p>`)}
Made by annuity-tables ${version}. To check a download: <a href="SHA256SUMS">SHA256SUMS</a>, <a href="manifest.json">manifest.json</a>.
The CSVs are described in <a href="datapackage.json">datapackage.json</a>.
</footer>
${lookups.map(({ path }) => html`<script src="${urlOf(path)}"></script>\n`)}
${lookups.length > 0 && html`<script>${new Html(readFileSync(packagePath("dist", "lookup-form.js"), "utf8"))}</script>`}`;
  return htmlPage("Tables of Life Annuities", STYLE, body);
}

function lookupForm(): Html {
  return html`<h2 id="look-up">Look up a figure</h2>
<noscript><p>The look-up needs JavaScript. The downloads below do not.</p></noscript>
<form id="lookup" aria-labelledby="look-up">
<div class="wide"><label for="volume">Volume</label><select id="volume" name="volume"></select></div>
<div class="wide"><label for="measure">Measure</label><select id="measure" name="measure"></select></div>
<div><label for="ages">Ages</label><input id="ages" name="ages" autocomplete="off"></div>
<div><label for="rate">Rate, per cent</label><input id="rate" name="rate" list="rates" autocomplete="off"><datalist id="rates"></datalist></div>
<button class="wide" type="submit">Look up</button>
<output class="wide" id="result" aria-live="polite"></output>
</form>`;
}

function volumeEntry(
  { name, title, subtitle, description, collations }: VolumeRecord,
  files: readonly FileRecord[],
): Html {
  const pdf = files.find(({ path }) => path.endsWith(".pdf"));
  const zip = files.find(({ path }) => path.endsWith(".zip"));
  const sheets = files.filter(({ fields }) => fields);
  return html`<article id="volume-${name}">
<h3>${title}</h3>
${subtitle && html`<p class="subtitle">${subtitle}</p>`}
${description && html`<p>${description}</p>`}
<p class="downloads">${pdf && html`<a href="${urlOf(pdf.path)}">PDF, ${counted(pdf.pages, "page")}, ${sizeInWords(pdf.bytes)}</a>`}
${zip && html`<a href="${urlOf(zip.path)}">All CSVs as a zip, ${sizeInWords(zip.bytes)}</a>`}</p>
${
  sheets.length > 0 &&
  html`<details><summary>${counted(sheets.length, "CSV")}, one by one</summary><ul>${sheets.map(
    (sheet) =>
      html`<li><a href="${urlOf(sheet.path)}">${sheet.path.split("/").at(-1)}</a> <small>${sheet.description}. ${counted(sheet.figures, "figure")}, ${sizeInWords(sheet.bytes)}.</small></li>\n`,
  )}</ul></details>`
}
${
  collations.length > 0 &&
  html`<p>Collated with:</p><ul>${collations.map(
    (collation) =>
      html`<li><a href="${urlOf(collation.report)}">${collation.title}</a>. <small>${collation.result}.</small></li>\n`,
  )}</ul>`
}
</article>
`;
}
