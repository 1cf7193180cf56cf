import { FOLIO_ROOM } from "../layout/margins.js";
import { type RunningHead, textHeight } from "../layout/plan.js";
import type { Canvas } from "./canvas.js";

/** The folio at the fore-edge, with what a thumb looks for beside it, and the subject towards the binding. */
export function drawRunningHead(canvas: Canvas, folio: string, { lines, below }: RunningHead): void {
  const { frame, template, type } = canvas.book;
  const lettering = template.lettering.runningHead;
  const fromForeEdge = (distance: number) => (canvas.isRecto ? frame.textWidth - distance : distance);
  const [outward, inward] = canvas.isRecto ? (["right", "left"] as const) : (["left", "right"] as const);
  for (const [line, [inner, outer]] of lines.entries()) {
    const pieces = [
      [line === 0 ? folio : "", type.lettering("text", template.proseSize - 1.5), 0, outward],
      [outer, lettering, FOLIO_ROOM, outward],
      [inner, lettering, frame.textWidth, inward],
    ] as const;
    // Left to right, so that the head copies out in order.
    for (const [text, own, distance, align] of canvas.isRecto ? pieces.toReversed() : pieces)
      if (text) canvas.text(text, own, fromForeEdge(distance), frame.headBaseline + textHeight(line, lettering), align);
  }
  for (const [line, text] of below.entries()) {
    const baseline = frame.headBaseline + textHeight(lines.length + line, lettering);
    canvas.text(text, template.lettering.foot, fromForeEdge(frame.textWidth), baseline, inward);
  }
}

/** What the figures are, and the volume's notice if it has one. */
export function drawFoot(canvas: Canvas, lines: readonly string[]): void {
  const { frame, template, notice } = canvas.book;
  const { foot } = template.lettering;
  canvas.heading(lines, foot, frame.footBaseline - textHeight(lines.length - 1, foot) - foot.size * 0.9);
  if (notice) canvas.text(notice.text, notice.lettering, frame.textWidth, frame.footBaseline, "right");
}
