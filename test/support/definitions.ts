// What every measure means, in terms of the direct sum. A measure that is missing here fails the tests.

import {
  betweenBirthdays,
  directAnnuity,
  directAssurance,
  directContingent,
  discounted,
  expectedPayment,
  HOLDS,
  livingAfter,
  overYears,
  tableOf,
  total,
  upTo,
} from "./direct-sum.js";

const endowment = (holds, request) => {
  const years = (request.defer ?? 0) + request.term;
  return discounted(request.rate, years) * expectedPayment(request, years, holds);
};

const atJ = (request) => ({ ...request, rate: (100 * request.rate) / (100 - request.rate) });
const yearly = ({ frequency: _, timing: __, ...request }) => request;
const expectancy = (holds, { table, ages }) => directAnnuity(holds, { table, ages, rate: 0 }) + 11 / 24;

const remainder = (holds, request) =>
  (1 + request.rate / 200) * directAssurance(holds, request) +
  (request.term === undefined ? 0 : endowment(holds, request));

function irsAnnuity(holds, request) {
  const { rate, frequency: m = 1, timing, term } = request;
  const tableK = rate / 100 / (m * ((1 + rate / 100) ** (1 / m) - 1));
  const inArrear = ((1 - remainder(holds, yearly(request))) / (rate / 100)) * tableK;
  return timing === "advance" ? inArrear + (1 - (term === undefined ? 0 : endowment(holds, request))) / m : inArrear;
}

/** Each column at every year from now. */
function commutation(request) {
  const { ages, rate } = request;
  const years = upTo(12);
  const living = (year) => ages.reduce((all, age, life) => all * livingAfter(tableOf(request, life), age, year), 1);
  const toBirth = (year) => discounted(rate, Math.max(...ages) + year);
  const summed = (column, from = 0) => years.map((year) => total(column.slice(year + from)));
  const d = years.map((year) => living(year) * toBirth(year));
  const c = years.map((year) => (living(year) - living(year + 1)) * toBirth(year + 1));
  const [n, next, m] = [summed(d), summed(d, 1), summed(c)];
  return { d, c, n, m, "n-next": next, s: summed(n), "s-next": summed(next), r: summed(m) };
}

function tableH(request) {
  const columns = commutation(request);
  const [d, m, r] = [columns.d[0], ...[columns.m[0], columns.r[0]].map((sum) => sum * (1 + request.rate / 200))];
  return { d, m, n: (d - m) / (request.rate / 100), r: r - m / 2 };
}

const each = (names, entry) => Object.fromEntries(names.split(" ").map(entry));

const ON_A_STATUS = {
  annuity: directAnnuity,
  assurance: directAssurance,
  endowment,
  premium: (holds, request) =>
    directAssurance(holds, request) /
    directAnnuity(holds, {
      ...request,
      defer: 0,
      term: (request.term ?? Infinity) + (request.defer ?? 0),
      timing: "advance",
    }),
  expectation: (holds, request) =>
    overYears(request, (year) =>
      betweenBirthdays(
        request,
        year,
        year + 1,
        (from, to) => ((to - from) * (expectedPayment(request, from, holds) + expectedPayment(request, to, holds))) / 2,
      ),
    ),
  "annuity-apportioned": (holds, request) =>
    directAnnuity(holds, request) +
    (request.frequency === "continuous" ? 0 : directAssurance(holds, request) / (2 * (request.frequency ?? 1))),
  reversion: (holds, request) => directAnnuity((alive) => !holds(alive), request, request.term),
  ...each("d n n-next s s-next c m r", (name) => [
    `commutation-${name}`,
    (_, request) => commutation(request)[name][0],
  ]),
  "irs-remainder": remainder,
  "irs-life-estate": (holds, request) => 1 - remainder(holds, request),
  "irs-annuity": irsAnnuity,
  "irs-depreciable-remainder": (holds, request) =>
    (1 + request.rate / 200) *
    total(
      upTo(request.term).map(
        (defer) => (1 - (defer + 0.5) / request.term) * directAssurance(holds, { ...request, defer, term: 1 }),
      ),
    ),
  "irs-unitrust-remainder": (holds, request) => remainder(holds, atJ(request)),
  "irs-unitrust-interest": (holds, request) => 1 - remainder(holds, atJ(request)),
  "irs-return-multiple": expectancy,
  "irs-distribution-period": (holds, request) => Math.max(1, expectancy(holds, request)),
};

const paying = (paymentWhen) => (request) => directAnnuity(paymentWhen, request);
const living = (alive) => alive.filter(Boolean).length;
const pension = (request) => directAnnuity(([x, y]) => (x ? 1 : y ? request.survivor / 100 : 0), request);

const OTHERS = {
  "annuity-reversionary": paying(([x, y]) => !x && y),
  "annuity-joint-and-survivor": pension,
  "joint-and-survivor-conversion": (request) =>
    pension(request) > 1e-13 ? directAnnuity(HOLDS.single, request) / pension(request) : 1,
  "survivorship-probability": (request) => directContingent("first", { ...request, rate: 0 }),
  "assurance-contingent-first": (request) => directContingent("first", request),
  "assurance-contingent-second": (request) => directContingent("second", request),
  // Milne, arts. 166 to 169.
  "annuity-share-with-survivor": paying(([x, y, z]) => (z && x !== y ? 1 / 2 : 0)),
  "annuity-share-after-death": paying(([x, y, z]) => (!x && y ? 1 / (1 + Number(z)) : 0)),
  "annuity-share-equal": paying((alive) => (alive[0] ? 1 / living(alive) : 0)),
  "annuity-share-sole-survivor": paying((alive) => living(alive) === 1),
  ...each("d n m r", (name) => [`irs-commutation-${name}`, (request) => tableH(request)[name]]),
  ...each("d n m", (name) => [`irs-unitrust-commutation-${name}`, (request) => tableH(atJ(request))[name]]),
  "irs-distribution-period-uniform": ({ table, ages: [age] }) =>
    Math.max(1, expectancy(HOLDS["last-survivor"], { table, ages: [age, age - 10] })),
};

const DEFINITIONS = {
  ...OTHERS,
  ...Object.fromEntries(
    Object.entries(ON_A_STATUS).flatMap(([family, define]) =>
      Object.entries(HOLDS).map(([status, holds]) => [`${family}-${status}`, (request) => define(holds, request)]),
    ),
  ),
};

export const byDefinition = (measure, request) => DEFINITIONS[measure](request);
