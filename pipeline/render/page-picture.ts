// A drawn page of a book as an SVG, read from its PDF operators. It knows those that pdf/draw/ writes for tables.

import type { Font as FontFile } from "fontkit";
import type { Style } from "../../templates/template.js";
import { cached, chunks } from "../collections.js";
import { gridFigureCount, type Volume } from "../volume.js";
import { byText } from "../words.js";
import { html } from "./html.js";
import type { PageIndex } from "./page-index.js";
import { type Font, fontFor } from "./pdf/type/fonts.js";
import { openFace } from "./pdf/type/measure-fonts.js";

export interface DrawnPage {
  readonly title: string;
  readonly operators: Buffer;
  /** In points. */
  readonly size: readonly [width: number, height: number];
  styleOf(fontKey: string): Style;
}

interface State {
  readonly origin: Point;
  readonly fill: string;
  readonly stroke: string;
  readonly lineWidth: number;
  readonly font?: Font;
  readonly size: number;
  readonly tracking: number;
}

type Point = readonly [x: number, y: number];

/** One letter in one size and colour, and everywhere that it stands. */
interface Letter extends Pick<State, "size" | "fill"> {
  readonly font: Font;
  readonly code: number;
  readonly places: Point[];
}

const glyphOutlines = new Map<string, string>();

const TOKEN = /\([^)]*\)|<[\da-f]*>|\/[\w-]+|-?[\d.]+|[a-z]+/gi;
/** Places are given in tenths of a point, and outlines in 250ths of the type size. */
const [UNITS_IN_A_POINT, UNITS_IN_AN_EM] = [10, 250];

/** The page on which the book's largest table opens. */
export function typicalFolio({ sections }: Volume, index: PageIndex): number {
  const sizes = sections.map((section) => (section.kind === "grid" ? gridFigureCount([section]) : 0));
  const largest = sizes.indexOf(Math.max(...sizes));
  return index.find(({ section }) => section === largest)?.pages[0]?.[0] ?? 1;
}

/**
 * Letters are outlines, so that the picture needs no font. Each is a marker on the corners of one unseen line, which
 * takes some 7 bytes a letter, where `<use>` takes 35.
 */
export function pagePicture(page: DrawnPage): string {
  const [width, height] = page.size.map(inUnits);
  const { letters, rules } = readOperators(page);
  const outlines = new Map<string, { readonly id: string; readonly marker: string }>();
  const lines = letters.map(({ font, code, size, fill, places }) => {
    const glyph = `${font.style.face} ${font.glyph(code)}`;
    const { id } = cached(outlines, `${glyph} ${fill}`, () => {
      const own = `g${outlines.size}`;
      const outline = cached(glyphOutlines, glyph, () => outlineOf(openFace(font.style.face), font.glyph(code)));
      return { id: own, marker: `<marker id="${own}"><path fill="${fill}" d="${outline}"/></marker>\n` };
    });
    // A marker is scaled by the width of its line, and the two ends have none.
    const scale = Number(((size * UNITS_IN_A_POINT) / UNITS_IN_AN_EM).toFixed(4));
    return `<path marker-mid="url(#${id})" stroke-width="${scale}" d="M0 0l${stepsThrough(places, [0, 0])}h1"/>\n`;
  });
  // By name, fills come before strokes, and so lie under them.
  const shapes = [...rules].map(([pen, path]) => `<path ${pen} d="${path}"/>\n`).sort(byText);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${page.size[0]}" height="${page.size[1]}">
${html`<title>${page.title}</title>`.markup}
<style>marker{overflow:visible}</style>
${[...outlines.values()].map(({ marker }) => marker).join("")}<path fill="#fff" d="M0 0H${width}V${height}H0"/>
<g fill="none" transform="matrix(1 0 0 -1 0 ${height})">
${shapes.join("")}${lines.join("")}</g>
</svg>
`;
}

const inUnits = (points: number) => Math.round(points * UNITS_IN_A_POINT);
const compact = (numbers: readonly number[]) => numbers.join(" ").replaceAll(" -", "-");

function stepsThrough(points: readonly Point[], start: Point): string {
  return compact(
    points.flatMap(([x, y], position) => {
      const [fromX, fromY] = points[position - 1] ?? start;
      return [x - fromX, y - fromY];
    }),
  );
}

const SVG_COMMANDS = { moveTo: "m", lineTo: "l", quadraticCurveTo: "q", bezierCurveTo: "c", closePath: "" };

function outlineOf(file: FontFile, glyph: number): string {
  const { unitsPerEm } = file;
  let pen: Point = [0, 0];
  let previous = "";
  const commands = file.getGlyph(glyph).path.commands.map(({ command, args }) => {
    // A filled outline closes itself.
    if (args.length === 0) return "";
    const points = chunks(args, 2).map((pair) =>
      pair.map((units) => Math.round((units * UNITS_IN_AN_EM) / unitsPerEm)),
    );
    const steps = compact(points.flatMap(([x, y]) => [x! - pen[0], y! - pen[1]]));
    const letter = SVG_COMMANDS[command];
    const lead = letter !== previous || letter === "m" ? letter : steps.startsWith("-") ? "" : " ";
    [pen, previous] = [points.at(-1) as [number, number], letter];
    return lead + steps;
  });
  return commands.join("");
}

function readOperators({ operators, styleOf }: DrawnPage) {
  const letters: Letter[] = [];
  const byStyle = new Map<string, Letter[]>();
  const rules = new Map<string, string>();
  const saved: State[] = [];
  let state: State = { origin: [0, 0], fill: "#000", stroke: "#000", lineWidth: 1, size: 0, tracking: 0 };
  let operands: string[] = [];
  let path = "";
  let line: Point = [0, 0];
  let advance = 0;
  const at = (x: number, y: number): Point => [inUnits(state.origin[0] + x), inUnits(state.origin[1] + y)];
  const change = (changed: Partial<State>) => {
    state = { ...state, ...changed };
  };
  const paint = (pen: string) => {
    rules.set(pen, (rules.get(pen) ?? "") + path);
    path = "";
  };
  const show = (operand: string) => {
    const { font, size, fill, tracking } = state;
    if (!/^[(<]/.test(operand)) advance -= (Number(operand) * size) / 1000;
    else {
      const bytes = Buffer.from(operand.slice(1, -1), operand.startsWith("<") ? "hex" : "latin1");
      const inStyle = cached(byStyle, `${font!.key} ${size} ${fill}`, () => []);
      for (let index = 0; index < bytes.length; index += 2) {
        const code = bytes.readUInt16BE(index);
        if (!inStyle[code] && String.fromCharCode(code).trim()) {
          inStyle[code] = { font: font!, code, size, fill, places: [] };
          letters.push(inStyle[code]);
        }
        inStyle[code]?.places.push(at(line[0] + advance, line[1]));
        advance += (font!.width(code) * size) / 1000 + tracking;
      }
    }
  };
  const startLine = (x: number, y: number) => {
    [line, advance] = [[x, y], 0];
  };
  const colour = (parts: number[]) => `rgb(${parts.map((part) => Math.round(part * 255))})`;
  const actions: Record<string, (...numbers: number[]) => unknown> = {
    q: () => saved.push(state),
    Q: () => change(saved.pop()!),
    cm: (...matrix) => change({ origin: [state.origin[0] + matrix[4]!, state.origin[1] + matrix[5]!] }),
    rg: (...parts) => change({ fill: colour(parts) }),
    RG: (...parts) => change({ stroke: colour(parts) }),
    w: (lineWidth) => change({ lineWidth }),
    m: (x, y) => (path += `M${compact(at(x, y))}`),
    l: (x, y) => (path += `L${compact(at(x, y))}`),
    re: (x, y, across, up) => (path += `M${compact(at(x, y))}h${inUnits(across)}v${inUnits(up)}h${inUnits(-across)}z`),
    S: () => paint(`stroke="${state.stroke}" stroke-width="${inUnits(state.lineWidth * 10) / 10}"`),
    f: () => paint(`fill="${state.fill}"`),
    BT: () => startLine(0, 0),
    Td: (x, y) => startLine(line[0] + x, line[1] + y),
    Tc: (tracking) => change({ tracking }),
    Tf: (_, size) => change({ font: fontFor(styleOf(operands[0]!.slice(1))), size }),
    TJ: () => operands.forEach(show),
  };
  for (const [token] of operators.toString("latin1").matchAll(TOKEN)) {
    if (!/^[a-z]/i.test(token)) operands.push(token);
    else {
      actions[token]?.(...operands.map(Number));
      operands = [];
    }
  }
  return { letters, rules };
}
