import { distinct, groupBy } from "../../../collections.js";
import { roman } from "../../roman.js";
import { withFullStop } from "../book.js";
import { lifeName, type Part, rowKey, rowsOf, signed, span } from "../layout/parts.js";
import type { Block, TablePlan } from "../layout/plan.js";
import type { Canvas } from "./canvas.js";

const FOLIO_ROOM = 30;
const GAP = 14;

/** The folio at the fore-edge, with what a thumb looks for beside it, and the subject towards the binding. */
export function drawRunningHead(canvas: Canvas, folio: string, subject: string, scope = ""): void {
  const { frame, template, type } = canvas.book;
  const lettering = template.lettering.runningHead;
  const fromForeEdge = (distance: number) => (canvas.isRecto ? frame.textWidth - distance : distance);
  const [outward, inward] = canvas.isRecto ? (["right", "left"] as const) : (["left", "right"] as const);
  const room = frame.textWidth - FOLIO_ROOM - GAP;
  const shownScope = type.clip(scope, lettering, room * 0.6);
  const shownSubject = type.clip(subject, lettering, room - type.width(shownScope, lettering));
  const pieces = [
    () =>
      canvas.text(
        folio,
        { style: "text", size: template.proseSize - 1.5 },
        fromForeEdge(0),
        frame.headBaseline,
        outward,
      ),
    () => canvas.text(shownScope, lettering, fromForeEdge(FOLIO_ROOM), frame.headBaseline, outward),
    () => canvas.text(shownSubject, lettering, fromForeEdge(frame.textWidth), frame.headBaseline, inward),
  ];
  // Left to right, so that the head copies out in order.
  for (const draw of canvas.isRecto ? pieces.reverse() : pieces) draw();
}

export interface PlacedBlock {
  readonly block: Block;
  readonly table: TablePlan;
  readonly part: Part;
}

export function drawTableRunningHead(canvas: Canvas, folio: number, placed: readonly PlacedBlock[]): void {
  const byTable = [...groupBy(placed, ({ table }) => table).values()];
  const [first, last] = [placed[0]!.table, placed.at(-1)!.table];
  const number =
    first === last ? `Table ${roman(first.number)}` : `Tables ${roman(first.number)}–${roman(last.number)}`;
  const titles = distinct(placed.map(({ table }) => table.title));
  const rates = distinct(placed.map(({ table }) => table.rates).filter(Boolean));
  const scopes = distinct(byTable.map((blocks) => scopeOf(canvas, blocks)));
  const scope = [scopes.join("; "), ...(titles.length === 1 && rates.length === 1 ? rates : [])].join(", at ");
  drawRunningHead(
    canvas,
    String(folio),
    withFullStop(canvas.book, `${number}. ${titles.join("; ")}`),
    withFullStop(canvas.book, scope),
  );
}

function scopeOf({ book: { volume } }: Canvas, placed: readonly PlacedBlock[]): string {
  const [start, end] = [placed[0]!, placed.at(-1)!];
  const keyAt = ({ part }: PlacedBlock, row: number) => rowKey(part, rowsOf(part, row, row + 1)[0]!);
  const [first, last] = [keyAt(start, start.block.breaks[0]!), keyAt(end, end.block.breaks.at(-1)! - 1)];
  const section = volume.sections[start.table.section]!;
  if (section.kind === "listing") {
    const { keys, keyHead } = section.listing;
    return `${keyHead.replace(/s?$/, "s")} ${span(keys[first[0]!]![0]!, keys[last[0]!]![0]!)}`;
  }
  if (start.part.band) {
    const [down, across] = section.interchangeable
      ? ["elder", "Younger"]
      : [0, 1].map((life) => lifeName(volume, section, life));
    const band = `${across} ${span(first[0]!, end.part.band!.at(-1)!)}`;
    return start.part === end.part ? `${band}, ${down} ${span(first[1]!, last[1]!)}` : band;
  }
  if (first.length === 1) return `Ages ${span(first[0]!, last[0]!)}`;
  const [from, to] = [first, last].map((key) => key.slice(0, -1).map(signed).join(" & ")) as [string, string];
  return `${from === to && first.length === 2 ? "Difference" : "Differences"} ${span(from, to)}`;
}
