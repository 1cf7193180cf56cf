import type { Template } from "./template.js";

const RAISED_POINT = { face: "old-standard", raisedPoint: true } as const;

export const milne: Template = {
  name: "milne",
  summary: "after Milne, 1815: modern face, raised point, ages as 40 & 50",
  styles: {
    text: { face: "old-standard" },
    italic: { face: "old-standard-italic" },
    display: { face: "old-standard-bold" },
    figures: RAISED_POINT,
    ages: RAISED_POINT,
  },
  align: "centre",
  accent: [0, 0, 0],
  lettering: {
    title: { style: "display", size: 29, tracking: 40, capitals: true },
    subtitle: { style: "text", size: 12.5, tracking: 70, capitals: true },
    chapter: { style: "display", size: 15, tracking: 80, capitals: true },
    tableNumber: { style: "display", size: 12.5, tracking: 80, capitals: true },
    tableTitle: { style: "text", size: 9.5, tracking: 70, capitals: true },
    caption: { style: "text", size: 9.8 },
    part: { style: "display", size: 9.3 },
    columnHead: { style: "text", size: 7.4 },
    runningHead: { style: "text", size: 7.6, tracking: 50, capitals: true },
  },
  proseSize: 11,
  proseSpacing: 1.14,
  figureSize: 8,
  rowHeight: 9.8,
  rules: {
    top: [1.3, 0.35],
    underHeads: [0.5],
    bottom: [0.9],
    side: [0.9],
    panel: [1.3],
    column: [0.3],
    titleFrame: [2, 0.5],
  },
  banding: 1,
  twoLives: "differences",
  ageSeparators: { last: " & ", other: ", " },
  money: "pounds",
  perCent: "per cent.",
  stop: ".",
  showing: "Showing",
  manner: "Set in the manner of Mr Milne’s Treatise on the Valuation of Annuities, 1815",
};
