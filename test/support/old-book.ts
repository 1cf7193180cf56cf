// Works tables as the old books did, from rounded figures, and plants faults in them. It shares no code with diff/.

const cached = (store, key, make) => (store.has(key) ? store : store.set(key, make())).get(key);

/** A seeded stream of numbers from 0 up to 1. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

/**
 * The basic values of one book. With `stepwise`, each is worked from the rounded one a year older, so that errors
 * drift; otherwise it is exact until it is rounded. A slip is added to the values on `slip.ages`.
 */
export function oldBook({ table, rate, stepwise, slip }) {
  const v = 100 / (100 + rate);
  const living = (age) => table.living[age - table.firstAge] ?? 0;
  const chance = (ages, years = 1) => ages.reduce((p, age) => p * (living(age + years) / living(age) || 0), 1);
  const older = (ages, years = 1) => ages.map((age) => age + years);
  const round = (value, places) => Number(value.toFixed(places));
  const backward = (places, flow, carry) => {
    const known = new Map();
    const unrounded = (ages) =>
      ages.some((age) => living(age) === 0)
        ? 0
        : cached(known, String(ages), () => {
            const planted = String(ages) === String(slip?.ages) ? slip.units / 10 ** places : 0;
            const value = flow(ages) + carry(ages) * unrounded(older(ages)) + planted;
            return stepwise ? round(value, places) : value;
          });
    return (...ages) => round(unrounded(ages), places);
  };
  const discounted = (ages) => v * chance(ages);
  const xFirst = ([x, y]) => ((1 - chance([x])) * (1 + chance([y]))) / 2;
  const D = (x) => round(living(x) * v ** x, 4);
  const column = (addend) =>
    backward(
      4,
      ([x]) => addend(x),
      () => 1,
    );
  const N = column(D);
  const M = column((x) => round((living(x) - living(x + 1)) * v ** (x + 1), 4));
  return {
    v,
    d: 1 - v,
    chance,
    round,
    a: backward(3, discounted, discounted),
    A: backward(5, (ages) => v * (1 - chance(ages)), discounted),
    e: backward(2, (ages) => (1 + chance(ages)) / 2, chance),
    first: backward(5, (ages) => v * xFirst(ages), discounted),
    survivorship: backward(4, xFirst, chance),
    E: (years, ...ages) => round(v ** years * chance(ages, years), 5),
    N,
    M,
    S: column(N),
    R: column(M),
  };
}

const lastSurvivor = (of, x, y) => of(x) + of(y) - of(x, y);
const deferred = ({ E, a }, years, ...ages) => E(years, ...ages) * a(...ages.map((age) => age + years));
const temporary = (book, years, ...ages) => book.a(...ages) - deferred(book, years, ...ages);
const pairs = ({ a }, x, y, z) => a(x, y) + a(x, z) + a(y, z);
const singles = ({ a }, x, y, z) => a(x) + a(y) + a(z);
const assured = ({ d }, annuity) => 1 - d * (1 + annuity);
const pension = ({ a }, x, y) => a(x) + (a(y) - a(x, y)) / 2;
const due = (book, x) => 1 + temporary(book, 10, x) - book.E(10, x);
const termAssurance = (book, x) => book.v * due(book, x) - temporary(book, 10, x);
const milnesRule = (book, x, y) =>
  (assured(book, book.a(x, y)) + book.a(x - 1, y) / book.chance([x - 1]) - book.a(x, y - 1) / book.chance([y - 1])) / 2;
const remainder = (book, x) => book.round((book.A(x) * (1 + 1 / book.v)) / 2, 5);

const TEN_YEARS = { term: 10 };
const HALF = { survivor: 50 };

/** By family: the measure, its lives and places, and how a figure is worked. A table worked by recursion can slip. */
export const WORKED = {
  "Annuities, by recursion": [
    { measure: "annuity-single", lives: 1, places: 3, work: ({ a }, x) => a(x), slips: true },
    { measure: "annuity-joint", lives: 2, places: 3, work: ({ a }, ...ages) => a(...ages), slips: true },
    { measure: "annuity-joint", lives: 3, places: 3, work: ({ a }, ...ages) => a(...ages), slips: true },
  ],
  "Assurances, expectations and survivorships, by recursion": [
    { measure: "assurance-single", lives: 1, places: 5, work: ({ A }, x) => A(x), slips: true },
    { measure: "expectation-single", lives: 1, places: 2, work: ({ e }, x) => e(x), slips: true },
    { measure: "survivorship-probability", lives: 2, places: 4, work: (b, x, y) => b.survivorship(x, y), slips: true },
    { measure: "assurance-contingent-first", lives: 2, places: 5, work: (b, x, y) => b.first(x, y), slips: true },
  ],
  "Last survivor": [
    { measure: "annuity-last-survivor", lives: 2, places: 3, work: ({ a }, x, y) => lastSurvivor(a, x, y) },
    {
      measure: "annuity-last-survivor",
      lives: 3,
      places: 3,
      work: (b, ...at) => singles(b, ...at) - pairs(b, ...at) + b.a(...at),
    },
    { measure: "expectation-last-survivor", lives: 2, places: 2, work: ({ e }, x, y) => lastSurvivor(e, x, y) },
    { measure: "assurance-last-survivor", lives: 2, places: 5, work: ({ A }, x, y) => lastSurvivor(A, x, y) },
  ],
  "Two of three": [
    { measure: "annuity-two-of-three", lives: 3, places: 3, work: (b, ...at) => pairs(b, ...at) - 2 * b.a(...at) },
  ],
  "Reversionary annuities and reversions": [
    { measure: "annuity-reversionary", lives: 2, places: 3, work: ({ a }, x, y) => a(y) - a(x, y) },
    { measure: "reversion-single", lives: 1, places: 3, work: (b, x) => b.round(b.v / b.d, 3) - b.a(x) },
    { measure: "reversion-last-survivor", lives: 2, places: 3, work: (b, x, y) => b.v / b.d - lastSurvivor(b.a, x, y) },
  ],
  Shares: [
    { measure: "annuity-share-equal", lives: 2, places: 3, work: ({ a }, x, y) => a(x) - a(x, y) / 2 },
    {
      measure: "annuity-share-equal",
      lives: 3,
      places: 3,
      work: ({ a }, x, y, z) => a(x) - (a(x, y) + a(x, z)) / 2 + a(x, y, z) / 3,
    },
    {
      measure: "annuity-share-with-survivor",
      lives: 3,
      places: 3,
      work: ({ a }, x, y, z) => (a(x, z) + a(y, z)) / 2 - a(x, y, z),
    },
    {
      measure: "annuity-share-after-death",
      lives: 3,
      places: 3,
      work: ({ a }, x, y, z) => a(y) - a(x, y) - (a(y, z) - a(x, y, z)) / 2,
    },
    {
      measure: "annuity-share-sole-survivor",
      lives: 3,
      places: 3,
      work: (b, ...at) => singles(b, ...at) - 2 * pairs(b, ...at) + 3 * b.a(...at),
    },
  ],
  "Assurances, from annuities": [
    { measure: "assurance-single", lives: 1, places: 5, work: (b, x) => assured(b, b.a(x)) },
    { measure: "assurance-joint", lives: 2, places: 6, work: (b, x, y) => assured(b, b.a(x, y)) },
    { measure: "assurance-last-survivor", lives: 2, places: 5, work: (b, x, y) => assured(b, lastSurvivor(b.a, x, y)) },
    { measure: "assurance-single", terms: TEN_YEARS, lives: 1, places: 5, work: termAssurance },
  ],
  Premiums: [
    { measure: "premium-single", lives: 1, places: 5, work: ({ a, d }, x) => 1 / (1 + a(x)) - d },
    { measure: "premium-joint", lives: 2, places: 6, work: ({ a, A }, x, y) => A(x, y) / (1 + a(x, y)) },
    {
      measure: "premium-last-survivor",
      lives: 2,
      places: 6,
      work: ({ a, d }, x, y) => 1 / (1 + lastSurvivor(a, x, y)) - d,
    },
    {
      measure: "premium-single",
      terms: TEN_YEARS,
      lives: 1,
      places: 5,
      work: (b, x) => termAssurance(b, x) / due(b, x),
    },
  ],
  "Contingent assurances, from other values": [
    { measure: "assurance-contingent-first", lives: 2, places: 4, work: milnesRule },
    { measure: "assurance-contingent-second", lives: 2, places: 5, work: ({ A, first }, x, y) => A(x) - first(x, y) },
    {
      measure: "assurance-contingent-second",
      lives: 2,
      places: 4,
      work: (b, x, y) => assured(b, b.a(x)) - milnesRule(b, x, y),
    },
  ],
  "Deferred and temporary annuities, and endowments": [
    { measure: "annuity-single", terms: { defer: 10 }, lives: 1, places: 3, work: (b, x) => deferred(b, 10, x) },
    { measure: "annuity-joint", terms: { term: 20 }, lives: 2, places: 3, work: (b, x, y) => temporary(b, 20, x, y) },
    {
      measure: "annuity-last-survivor",
      terms: TEN_YEARS,
      lives: 2,
      places: 3,
      work: (b, x, y) => lastSurvivor((...at) => b.round(temporary(b, 10, ...at), 3), x, y),
    },
    {
      measure: "endowment-joint",
      terms: TEN_YEARS,
      lives: 2,
      places: 5,
      work: (b, x, y) => b.E(10, x) * b.round(b.chance([y], 10), 5),
    },
  ],
  "Apportioned, and joint and survivor": [
    { measure: "annuity-apportioned-single", lives: 1, places: 3, work: (b, x) => b.a(x) + assured(b, b.a(x)) / 2 },
    { measure: "annuity-joint-and-survivor", terms: HALF, lives: 2, places: 3, work: pension },
    {
      measure: "joint-and-survivor-conversion",
      terms: HALF,
      lives: 2,
      places: 4,
      work: (b, x, y) => b.a(x) / pension(b, x, y),
    },
  ],
  "Commutation columns": [..."NMSR"].map((letter) => ({
    measure: `commutation-${letter.toLowerCase()}-single`,
    lives: 1,
    places: 4,
    work: (book, x) => book[letter](x),
  })),
  "Federal factors, from the remainder": [
    { measure: "irs-life-estate-single", lives: 1, places: 5, work: (b, x) => 1 - remainder(b, x), isModern: true },
    {
      measure: "irs-annuity-single",
      lives: 1,
      places: 4,
      work: (b, x) => ((1 - remainder(b, x)) * b.v) / b.d,
      isModern: true,
    },
  ],
};

/**
 * One printed table of a kind in `WORKED`, as an original. `faults` may name a misprint, a smudge and a slip, each of
 * 5 to 900 units; a slip in a derived table falls in one of its parts, which are not printed.
 */
export function printedTable(kind, table, { spacing, faults = [], random }) {
  const pick = (least, most) => least + Math.floor(random() * (most - least + 1));
  const size = () => pick(5, 900) * (random() < 0.5 ? -1 : 1);
  const offsets = [0, pick(1, 20), pick(21, 30)].slice(0, kind.lives);
  const last = table.firstAge + table.living.length - 2 - offsets.at(-1) - (random() < 0.5 ? 0 : pick(1, 15));
  const rows = [];
  for (let x = spacing; x <= last; x += spacing) rows.push(offsets.map((offset) => x + offset));
  const planted = new Map();
  while (planted.size < faults.length) {
    const row = pick(0, Math.floor(0.7 * rows.length));
    if (!planted.has(row)) planted.set(row, faults[planted.size]);
  }
  const slipped = [...planted].find(([, fault]) => fault === "slip")?.[0];
  const slip = slipped === undefined ? undefined : { ages: rows[slipped], units: size() };
  const rate = pick(6, 12) / 2;
  const book = oldBook({ table, rate, stepwise: !kind.isModern && random() < 0.7, slip });
  const usesRate = !/^(expectation|survivorship)/.test(kind.measure);
  const series = {
    measure: kind.measure,
    rate: usesRate ? rate : undefined,
    lives: kind.lives,
    terms: kind.terms ?? {},
    per: 1,
  };
  return rows.map((ages, row) => {
    const fault = planted.get(row);
    const worked = Math.max(0, kind.work(book, ...ages));
    const error = fault === "misprint" ? size() / 10 ** kind.places : 0;
    const text = (worked + (worked + error < 0 ? -error : error)).toFixed(kind.places);
    return { line: row + 1, series, ages, printed: fault === "unreadable" ? text.replace(/\d$/, "?") : text, fault };
  });
}

/** Collates faultless and faulty tables of some kinds, and counts how the verdicts fall. */
export function runTrial(collate, kinds, tables, { spacing, rounds, seed }) {
  const random = randomNumbers(seed);
  const score = { sound: 0, accused: 0, doubted: 0, findings: 0, planted: 0, named: 0, missed: 0, failures: [] };
  for (let round = 0; round < rounds; round++) {
    const [kind, table] = [kinds[round % kinds.length], tables[Math.floor(random() * tables.length)]];
    const canSlip = kind.slips || (kind.lives > 1 && round % 2 === 0);
    for (const faults of [[], ["misprint", "unreadable", ...(canSlip ? ["slip"] : [])]]) {
      const original = printedTable(kind, table, { spacing, faults, random });
      const { figures: judged, findings } = collate({ path: "trial", tables: [table] }, original);
      const figures = [...judged];
      score.findings += findings.length;
      for (const { message } of findings) score.failures.push(`${kind.measure}: ${message}`);
      for (const [row, { verdict, ages, evidence }] of figures.entries()) {
        const { fault } = original[row];
        if (fault === "slip" && !kind.slips) continue;
        const isAccused = !fault && ["slip", "misprint", "unreadable"].includes(verdict);
        const isDoubted = faults.length === 0 && verdict === "unexplained";
        score[fault ? "planted" : "sound"]++;
        score.named += verdict === fault;
        score.missed += Boolean(fault) && ["agrees", "rounding", "carried"].includes(verdict);
        score.accused += isAccused;
        score.doubted += isDoubted;
        if (isAccused || isDoubted)
          score.failures.push(`${kind.measure} at ${ages}, ${verdict} among [${faults}]: ${evidence}`);
      }
    }
  }
  return score;
}
