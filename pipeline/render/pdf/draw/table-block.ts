import { range, sum } from "../../../collections.js";
import { roman } from "../../roman.js";
import { withFullStop } from "../book.js";
import { type Part, type RowRef, type Run, rowsOf } from "../layout/parts.js";
import {
  type Block,
  deepestPanel,
  GROUP_GAP,
  LINE_SPACING,
  PART_HEADING_HEIGHT,
  ROWS_IN_A_GROUP,
  rowsHeight,
  rowTop,
  type TablePlan,
} from "../layout/plan.js";
import { HEADING_GAPS } from "../layout/tables.js";
import type { Canvas } from "./canvas.js";
import type { RowWriter } from "./row-writer.js";
import type { FigureSource, RunFigures } from "./table-figures.js";

export interface BlockContent {
  readonly table: TablePlan;
  readonly part: Part;
  readonly figuresOf: FigureSource;
}

interface Panel {
  readonly left: number;
  readonly width: number;
  /** The right edge of the stub and of each column. */
  readonly edges: readonly number[];
  readonly rows: readonly RowRef[];
}

/** Draws one block: its headings, rules, column heads and rows. Returns the number of figures. */
export function drawBlock(canvas: Canvas, writer: RowWriter, block: Block, content: BlockContent): number {
  const { table, part } = content;
  const { template } = canvas.book;
  const top = drawHeadings(canvas, block, content);
  const widths = [table.stub.width, ...table.columns.slice(0, part.band?.length).map(({ width }) => width)];
  const width = sum(widths);
  const panels = range(0, table.panels - 1).map((panel) => {
    const left = table.indent + panel * width;
    let edge = left;
    const edges = widths.map((columnWidth) => (edge += columnWidth));
    return { left, width, edges, rows: rowsOf(part, block.breaks[panel]!, block.breaks[panel + 1]!) };
  });
  const depth = deepestPanel(block.breaks);
  const rowsTop = top + table.headHeight;
  drawBanding(canvas, panels, rowsTop, depth);
  drawRules(canvas, panels, top, rowsTop, rowsTop + rowsHeight(depth, template.rowHeight));
  // A band's heads are the same at every rate; any other table's, in every block.
  const heads = canvas.stamp(part.band ?? table, () => drawColumnHeads(canvas, panels[0]!, content));
  for (const panel of panels) if (panel.rows.length > 0) heads(panel.left - table.indent, top);
  return drawRows(canvas, writer, panels, rowsTop, depth, content);
}

function drawHeadings(canvas: Canvas, block: Block, { table, part }: BlockContent): number {
  const { book } = canvas;
  const { lettering } = book.template;
  let top = block.top;
  if (block.opensTable) {
    top =
      canvas.heading([withFullStop(book, `Table ${roman(table.number)}`)], lettering.tableNumber, top) +
      HEADING_GAPS.afterNumber;
    top = canvas.heading(table.titleLines, lettering.tableTitle, top) + HEADING_GAPS.afterTitle;
    top = canvas.heading(table.captionLines, lettering.caption, top) + HEADING_GAPS.afterCaption;
  }
  if (!part.heading) return top;
  const heading = withFullStop(book, block.breaks[0] === 0 ? part.heading : `${part.heading}, continued`);
  canvas.heading([book.type.clip(heading, lettering.part, book.frame.textWidth)], lettering.part, top + 1);
  return top + PART_HEADING_HEIGHT;
}

function drawBanding(canvas: Canvas, panels: readonly Panel[], rowsTop: number, depth: number): void {
  const { banding, rowHeight } = canvas.book.template;
  if (banding === 1) return;
  for (let row = ROWS_IN_A_GROUP; row < depth; row += 2 * ROWS_IN_A_GROUP) {
    const height = Math.min(ROWS_IN_A_GROUP, depth - row) * rowHeight + GROUP_GAP;
    const top = rowsTop + rowTop(row, rowHeight) - GROUP_GAP / 2;
    canvas.box(panels[0]!.left, top, panels.length * panels[0]!.width, height, [banding, banding, banding]);
  }
}

function drawRules(canvas: Canvas, panels: readonly Panel[], top: number, rowsTop: number, bottom: number): void {
  const { rules } = canvas.book.template;
  const [left, right] = [panels[0]!.left, panels.at(-1)!.edges.at(-1)!];
  const overhang = sum(rules.side) / 2;
  const belowTopRule = top + (rules.top.length > 1 && rules.side.length === 0 ? 1 : 0);
  canvas.rule(rules.top, left - overhang, top, right + overhang, top);
  canvas.rule(rules.underHeads, left, rowsTop, right, rowsTop);
  canvas.rule(rules.bottom, left - overhang, bottom, right + overhang, bottom);
  for (const x of [left, right]) canvas.rule(rules.side, x, top - 1, x, bottom);
  for (const panel of panels) {
    if (panel !== panels[0]) canvas.rule(rules.panel, panel.left, belowTopRule, panel.left, bottom);
    if (panel.rows.length === 0) continue;
    // A label runs across its panel, so the rules between columns stop short of it.
    for (const [from, to] of stretchesBetweenLabels(panel, canvas.book.template.rowHeight, top + 1, rowsTop, bottom)) {
      for (const x of panel.edges.slice(0, -1)) canvas.rule(rules.column, x, from, x, to);
    }
  }
}

function stretchesBetweenLabels(
  { rows }: Panel,
  rowHeight: number,
  top: number,
  rowsTop: number,
  bottom: number,
): [number, number][] {
  const stretches: [number, number][] = [];
  let from = top;
  for (let row = 0; row < rows.length; row++) {
    if (rows[row]!.firstAge !== undefined) continue;
    const labelTop = rowsTop + rowTop(row, rowHeight);
    stretches.push([from, row === 0 ? rowsTop : labelTop]);
    from = labelTop + rowHeight + 1;
  }
  return [...stretches, [from, bottom]];
}

function drawColumnHeads(canvas: Canvas, { left, edges }: Panel, { table, part }: BlockContent): void {
  const lettering = canvas.book.template.lettering.columnHead;
  const heads = [table.stub.head, ...(part.band?.map((age) => [String(age)]) ?? table.columns.map(({ head }) => head))];
  const leading = lettering.size * LINE_SPACING;
  const deepest = Math.max(...heads.map(({ length }) => length));
  for (const [column, lines] of heads.entries()) {
    const centre = ((edges[column - 1] ?? left) + edges[column]!) / 2;
    const firstBaseline = 4.6 + lettering.size * 0.9 + ((deepest - lines.length) * leading) / 2;
    for (const [line, text] of lines.entries())
      canvas.text(text, lettering, centre, firstBaseline + line * leading, "centre");
  }
}

function drawRows(
  canvas: Canvas,
  writer: RowWriter,
  panels: readonly Panel[],
  rowsTop: number,
  depth: number,
  content: BlockContent,
): number {
  const { table, part, figuresOf } = content;
  const { rowHeight, figureSize } = canvas.book.template;
  const baselineOf = (row: number) => rowsTop + rowTop(row, rowHeight) + rowHeight / 2 + figureSize * 0.31;
  // The rows are all one text object, so the labels among them go first.
  if (part.runs[0]!.label) drawLabels(canvas, panels, depth, baselineOf);
  const places = new Int32Array(table.columns.map((column) => column.places));
  const stops = panels.map((panel) => ({
    anchor: writer.units(panel.left + table.stub.anchor),
    rightEdges: new Int32Array(
      panel.edges.slice(1).map((edge, column) => writer.units(edge - table.columns[column]!.inset)),
    ),
    places,
    significant: new Int32Array(table.columns.map((column) => column.significant ?? 0)),
  }));
  const byRun = new Map<Run, RunFigures>();
  let figures = 0;
  writer.begin(canvas, baselineOf(0));
  for (let row = 0; row < depth; row++) {
    if (row > 0) writer.nextRow(baselineOf(row));
    for (let panel = 0; panel < panels.length; panel++) {
      const ref = panels[panel]!.rows.at(row);
      if (ref?.firstAge === undefined) continue;
      if (!byRun.has(ref.run)) byRun.set(ref.run, figuresOf(part, ref.run));
      figures += writer.cells(byRun.get(ref.run)!, ref.firstAge, stops[panel]!);
    }
  }
  writer.end();
  return figures;
}

function drawLabels(
  canvas: Canvas,
  panels: readonly Panel[],
  depth: number,
  baselineOf: (row: number) => number,
): void {
  for (let row = 0; row < depth; row++) {
    for (const panel of panels) {
      const ref = panel.rows[row];
      if (ref && ref.firstAge === undefined) drawLabel(canvas, ref.run.label!, panel, baselineOf(row));
    }
  }
}

function drawLabel(canvas: Canvas, label: string, { left, width }: Panel, baseline: number): void {
  const { template, type } = canvas.book;
  const lettering = { style: template.lettering.part.style, size: template.figureSize * 0.94, accented: true };
  canvas.text(type.clip(label, lettering, width - 4), lettering, left + width / 2, baseline, "centre");
}
