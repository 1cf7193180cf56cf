import { annuity } from "../benefit.js";
import type { Measure } from "../measure.js";
import { bySetSize, type JointLives } from "../status.js";
import { ANNUITY_TERMS } from "./on-status.js";

/** Reads `{ xy: -0.5 }` as "less half the annuity on the joint lives of x and y". */
function jointAnnuities(weights: Record<string, number>): JointLives[] {
  return Object.entries(weights).map(([lives, weight]) => ({
    lives: [...lives].map((life) => "xyz".indexOf(life)),
    weight,
  }));
}

function share(name: string, label: string, meaning: string, expand: (lives: number) => JointLives[]): Measure {
  return {
    name: `annuity-share-${name}`,
    lifeCounts: [3],
    title: () => `Shares among survivors: ${label.toLowerCase()}`,
    meaning: (_, unit) => `the value of ${meaning.replace("UNIT", unit)}`,
    shortTitle: "Shares among survivors",
    label,
    places: 3,
    unit: "annuity",
    usesRate: true,
    accepts: ANNUITY_TERMS,
    symmetric: false,
    values: (basis, cells) => annuity(expand(basis.tables.length), basis, cells),
  };
}

/** Milne, arts. 166–169, with his A, B and C as x, y and z. */
export const SHARE_MEASURES: readonly Measure[] = [
  share("with-survivor", "Half with the survivor", "half of UNIT a year to z while just one of x and y lives", () =>
    jointAnnuities({ xz: 1 / 2, yz: 1 / 2, xyz: -1 }),
  ),
  share(
    "after-death",
    "After the death of x",
    "the share of y in UNIT a year divided between y and z after x dies",
    () => jointAnnuities({ y: 1, xy: -1, yz: -1 / 2, xyz: 1 / 2 }),
  ),
  {
    ...share("equal", "Equal share", "the share of x in UNIT a year divided equally among the living", (lives) =>
      jointAnnuities(lives === 2 ? { x: 1, xy: -1 / 2 } : { x: 1, xy: -1 / 2, xz: -1 / 2, xyz: 1 / 3 }),
    ),
    lifeCounts: [2, 3],
  },
  {
    ...share("sole-survivor", "Sole survivor", "UNIT a year while just one of three lives is left", (lives) =>
      bySetSize(lives, [1, -2, 3]),
    ),
    symmetric: true,
  },
];
