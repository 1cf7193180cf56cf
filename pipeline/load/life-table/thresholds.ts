/**
 * Every number that tunes a decision of the life-table finder. The case that needs each stands under the same name
 * in test/load/threshold-cases.ts, and the tests check that halving or doubling the number breaks that case.
 */
export const THRESHOLDS = {
  // Stage 1: blocks

  /** Rows below a head such as "Age" within which an age must stand. Further heads and units may come between. */
  rowsToFirstAge: 6,
  /** A column of ages with this many to each value of the one before it is the age, and that one is its group. */
  agesPerGroup: 2,
  /** With no head, more than this share of a column's steps must be 1, 4, 5 or 10 years. Panels restart the count. */
  ageStepShare: 0.5,
  /** With this many changes of age, repeats are ignored: a long layout gives each age several rows running. */
  fewestStepsOfLongLayout: 20,
  /** Ages beside row numbers must rise on this share of the rows. Deaths also count up for a while. */
  risingAgeShare: 0.9,
  /** A top row with fewer ages than this is more likely to number the columns, or durations. */
  fewestAgesAcross: 10,
  /** Columns of labels, such as sex and year, that may stand before ages across the top. */
  labelsBeforeAgesAcross: 5,
  /** With this many rows that hold only an age, the rows under each are its figures. So many must also share a label joined to them. */
  fewestOutlinedAges: 10,
  /** Rows from the top in which ages across are sought. */
  rowsToAgesAcross: 10,
  /** Fewer rows than this, with weeks or months among them and age 0 after them, only divide the first year. */
  rowsOfFirstYear: 12,
  /** A cell shorter than this may be a damaged figure or age. A longer one is a note. */
  noteLength: 12,
  /** A first or last row with no age has lost it, and is no total, if each figure is within this factor of the next. */
  stepBetweenRows: 3,
  /** Rows above the figures that may be heads. */
  headRows: 8,
  /** Of those, the nearest may have text at the margin. Higher up, such a row is a title. */
  headRowsAtMargin: 4,

  // Stage 2: grids

  /** Most values of a key each cover this share of the ages. A flag on a few rows does not. */
  keyAgeShare: 1 / 3,
  /** A key with more values than this is not read as sexes. */
  sexCodes: 6,
  /** A key with more values than this names places or causes, and not functions. */
  functionNames: 40,
  /** A later panel or page continues a table if no more than this share of its ages are repeats. */
  repeatedAgeShare: 0.5,

  // Stage 3: one column alone

  /** With fewer figures than this, a column's shape cannot overrule its head. */
  fewestFigures: 10,
  /** Share of the figures that must fall, or lie from 0 to 1. Misprints must not hide the shape, or none is reported. */
  shapeShare: 0.8,
  /** Falling figures with decimals are l(x) only from this size. Below it they may be e(x). */
  leastRadix: 100,
  /** Rising fractions are q(x) only if the first is below this. */
  greatestFirstRate: 0.6,
  /** Under "lives", falling figures that start below this with a fraction are annuity values. */
  greatestAnnuity: 80,
  /** Share of the rows on which l(x) may rise, under its symbol. It is then reported as misprinted. */
  risesUnderSymbol: 0.5,
  /** The same under words such as "lives", which also head counts of the insured. */
  risesUnderWords: 0.2,
  /** The same under unknown words. */
  risesUnderUnknown: 0.05,
  /** This many figures below 0, or rates above 1, may be misprints. More are improvement, or rates per thousand. */
  strayFigures: 2,
  /** Share of the columns by sex or year that must agree on a function, for the rest to be taken as the same. */
  siblingShare: 0.5,

  // Stage 3: human mortality

  /** Share of the ages from 30, and of the oldest third up to 95, at which the force of mortality must lie within `HUMAN_FORCES`. */
  humanShare: 0.7,
  /** The factor by which the lower bound is widened, for select lives. */
  humanMargin: 2,
  /** The same for the upper bound, for impaired lives. Rates of disability lie not far above it. */
  impairedMargin: 1.25,
  /** From this age no rate is too high, since old tables such as the American Experience close steeply. */
  closingAge: 88,
  /** With fewer ages than this, nothing is concluded of a life span, or of a ratio between two columns. */
  fewestAges: 5,
  /** The least yearly growth of the force from 50 to 95. Real tables have 0.04 to 0.12, and rates of payout under 0.03. */
  leastAgeing: 0.033,
  /** A median force above this from age 10 to 30 is no mortality. Those who retire so young show 0.05. */
  greatestForceInYouth: 0.075,
  /** A median force below this at ages from 90 is no mortality. */
  leastForceAtNinety: 0.03,
  /** Nor are rates from age 60 that are mostly below this share of the lower bound. */
  lightFraction: 1 / 3,
  /** The share of those ages that "mostly" means. */
  lightShare: 0.8,
  /** Rates that reach this in old age are mortality, whatever the title or the file is called. */
  oldAgeRate: 0.3,
  /** The margin on the bounds at the oldest ages, which tell a five-year q(x) from a yearly m(x). */
  oldAgeMargin: 0.1,

  /** A first rate this many times each of the next four is that of birth. At age 1, old tables show at most 2.3. */
  infantPeak: 3,

  // Stage 3: one column against others

  /** Share of the informative rows on which an identity, such as q = d/l, must hold. The rest may be misprints. */
  tieShare: 0.85,
  /** A row is informative if rounding leaves its value in doubt by less than this share. */
  informativeTolerance: 0.25,
  /** With fewer informative rows than this, an identity may hold by chance. */
  fewestInformativeRows: 3,
  /** In matching columns, q = m/(1 + m/2) is trusted to this many times m². At 0.5, m(x) would pass for q(x). */
  centralRateTolerance: 0.15,
  /** Relative tolerance on d(x) with no l(x) beside it, since the radix is then estimated. */
  deathsTolerance: 0.05,
  /** How far from the middle of an interval its deaths may fall on average, for e(x) and L(x): under age 5, */
  infantTiming: 0.45,
  /** in an interval of several years, */
  abridgedTiming: 0.2,
  /** and in a single year. */
  yearlyTiming: 0.1,
  /** A row of L(x), N(x) or the like is informative if rounding leaves it in doubt by less than this share. */
  derivedTolerance: 0.02,
  /** A commutation column must show this much discount, or it is another table with similar rates. */
  leastDiscount: 0.005,
  /** Share of the adult rows that must be nearer to L(x+n)/L(x) than to p(x), for the column to be left out. */
  survivalRatioShare: 0.7,
  /** Share of the rows on which a rate must be deaths over population, to be read as m(x). */
  centralRateShare: 0.95,
  /** An unknown column that is always this many times the deaths is their exposure. */
  exposureMultiple: 2,
  /** Deaths that rise on more than this share of the rows are observed. A life table's dwindle in old age. */
  risingDeathsShare: 0.85,

  // The readings of one table

  /** The misfit charged to a reading that needs an assumption, such as q from m. Rates to two places have about 0.05. */
  assumedMisfit: 0.005,
  /** Rates are taken as q(x), or as m(x), on the file's evidence if the other reading has this many times the misfit. */
  decisiveMisfit: 3,
  /** It must also have this much more. At young ages the two differ too little to outweigh how the table was made. */
  leastMisfit: 0.001,

  // Stage 3: scales of improvement

  /** No yearly rate of improvement is larger, even in per cent. */
  greatestImprovement: 25,
  /** With fewer such columns than this to each of mortality, they may be margins of error, and need a head. */
  scalesPerMortality: 4,

  // Books and web pages

  /** Lines of prose that make a text a book. */
  proseLinesOfBook: 20,
  /** Rows that may part a table at a page break: the foot, the running head, and the column heads again. */
  rowsAtPageBreak: 8,
  /** The gap in age that such a break may have, as in an abridged table. */
  ageStepAtPageBreak: 5,
  /** Rates with no head need this many ages, since a book is full of short, smooth columns. */
  fewestUnheadedRates: 30,
};

export type ThresholdName = keyof typeof THRESHOLDS;

/** Rough bounds on the force of mortality, from the healthiest people today to the towns of the eighteenth century. */
export const HUMAN_FORCES = [
  { age: 30, least: 0.0001, most: 0.03 },
  { age: 50, least: 0.0006, most: 0.05 },
  { age: 60, least: 0.0015, most: 0.08 },
  { age: 70, least: 0.004, most: 0.13 },
  { age: 80, least: 0.014, most: 0.22 },
  { age: 90, least: 0.06, most: 0.38 },
  { age: 100, least: 0.2, most: 0.7 },
  { age: 106, least: 0.27, most: 1 },
] as const;

/** These bound the work done on a huge file. They are far above what an ordinary one needs, and tune nothing. */
export const SEARCH_LIMITS = {
  /** The start of a sheet or block, in which heads and keys are sought. */
  sampledRows: 2000,
  sampledCells: 500_000,
  /** Rows in which ages with no head are sought, and rows read of one table. */
  tableRows: 1000,
  rowsWithoutAge: 100_000,
  keyColumns: 30,
  /** More blocks than this are one long file broken by rows of totals, so those with the same heads share a judgement. */
  blocksJudgedApart: 50,
  /** The nearest columns of its sex and year that each column is compared with. */
  columnsCompared: 40,
  /** The nearest tables from which a column such as L(x) may follow. */
  tablesDerivedFrom: 4,
} as const;
