import type { Template } from "./template.js";

const OLD_STYLE_COLUMNS = { face: "garamond", features: ["onum", "tnum"] } as const;

export const price: Template = {
  name: "price",
  summary: "after Price, 1783: old-style figures, small capitals, ages as 40-50",
  styles: {
    text: { face: "garamond", features: ["onum"] },
    italic: { face: "garamond-italic", features: ["onum"] },
    display: { face: "garamond", features: ["smcp", "onum"] },
    figures: OLD_STYLE_COLUMNS,
    ages: OLD_STYLE_COLUMNS,
  },
  align: "centre",
  accent: [0, 0, 0],
  lettering: {
    title: { style: "text", size: 30, tracking: 85, capitals: true },
    subtitle: { style: "italic", size: 17 },
    chapter: { style: "text", size: 16, tracking: 85, capitals: true },
    tableNumber: { style: "text", size: 13.5, tracking: 85, capitals: true },
    tableTitle: { style: "display", size: 12.5, tracking: 50 },
    caption: { style: "italic", size: 11 },
    part: { style: "italic", size: 11 },
    columnHead: { style: "text", size: 8.8 },
    runningHead: { style: "display", size: 9.5, tracking: 30 },
  },
  proseSize: 12,
  proseSpacing: 1.02,
  figureSize: 9.6,
  rowHeight: 10.6,
  rules: {
    top: [0.4, 0.4],
    underHeads: [0.4],
    bottom: [0.4],
    side: [],
    panel: [0.35, 0.35],
    column: [0.25],
    titleFrame: [0.5, 0.5],
  },
  banding: 1,
  twoLives: "differences",
  ageSeparators: { last: "-", other: "-" },
  money: "pounds",
  perCent: "per cent.",
  stop: ".",
  showing: "Shewing",
  manner: "Set in the manner of Dr Price’s Observations on Reversionary Payments, 1783",
};
