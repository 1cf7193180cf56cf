/**
 * Every number that tunes a verdict on a recovered mortality, or the finding that a life table was ended in another way.
 * Deviations are standard deviations of rounding. In brackets is a file in test/books/ that needs the number.
 */
export const CHECK_THRESHOLDS = {
  /** Rounding alone never parts two estimates of one step by so much. [cases/03-recover-rates.txt] */
  stepDeviations: 4,
  /** Work by hand, with logarithms, is up to so many times as noisy as rounding. */
  noisiestBook: 5,
  /** A column that is so many times coarser tests nothing. */
  coarsestWitness: 20,
  /** For each year that a table skips, the share by which uneven deaths may move a step's estimate. */
  errorPerYearSkipped: 0.0005,
  /** A book with so many steps of one year is tested by those, whatever else it has. */
  yearlySteps: 10,
  /** Over several years, or through a recovered table, a figure that is no further off is confirmed. */
  unitsConfirmed: 1.5,
  /** Through a recovered table, the rounding of the figures that gave it may move a value by so many units. */
  unitsOfRecomputation: 4,
  /** Near a gap in a recovered table, sound figures are up to half this far off. */
  unitsOfRecomputedMisprint: 15,
  /** Steps on each side of a figure that show the usual mortality there. [cases/04-smooth-only.txt] */
  stepsAround: 3,
  /** Steps on each side that show how rough the mortality is there. */
  stepsOfRoughness: 8,
  /** More misprints together cannot be told from a stretch of another table. */
  misprintsRunning: 3,
  /** Of two columns that differ, one is charged only if it is so many times rougher. [cases/02-recover-joint.txt] */
  roughnessOfMisprint: 2,
  /** Its zigzag must also be so many times the usual one, since a misprint may chance to smooth a real one away. */
  zigzagOfMisprint: 3.5,
  /** A table that is smooth nearby may still have a kink of this share of its death rate. */
  zigzagOfRealDeaths: 0.15,
  /** In a lone column, a wild figure bends its steps by so many times the scatter of those round it. */
  wildScatter: 10,
  /** One wrong figure bends its two steps about equally. */
  unevenWildSteps: 4,

  /** Figures show another ending only if they come within so many years of the table's last age. */
  yearsFromEnd: 10,
  /** A change to the end of a table no longer shows at ages so many years younger. */
  yearsForEndingToFade: 35,
  /** Fewer of the oldest ages may all be off through slips. */
  agesOfOtherEnding: 4,
};
