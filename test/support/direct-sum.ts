// The definitions, summed payment by payment. It shares no code and no method with the recursion.

export function chanceAlive(table, age, years) {
  const at = (whole) => table.living[age + whole - table.firstAge] ?? 0;
  const whole = Math.floor(years + 1e-12);
  return (at(whole) + (at(whole + 1) - at(whole)) * (years - whole)) / at(0);
}

/** The expected payment at a time, over every way in which the lives may be alive or dead. */
export function expectedPayment({ table, ages }, years, paymentWhen) {
  const chances = ages.map((age, life) => chanceAlive([table].flat()[life] ?? table, age, years));
  let total = 0;
  for (let state = 0; state < 2 ** ages.length; state++) {
    const alive = ages.map((_, life) => Boolean((state >> life) & 1));
    total +=
      Number(paymentWhen(alive)) *
      chances.reduce((product, chance, life) => product * (alive[life] ? chance : 1 - chance), 1);
  }
  return total;
}

export const HOLDS = {
  single: (alive) => alive[0],
  joint: (alive) => alive.every(Boolean),
  "last-survivor": (alive) => alive.some(Boolean),
  "two-of-three": (alive) => alive.filter(Boolean).length >= 2,
};

function sumOverPeriods({ table, term = Infinity, defer = 0, frequency = 1 }, valueOfPeriod) {
  const horizon = Math.max(...[table].flat().map(({ living }) => living.length));
  let total = 0;
  for (let period = defer * frequency; period < Math.min(horizon, defer + term) * frequency; period++) {
    total += valueOfPeriod(period / frequency, (period + 1) / frequency);
  }
  return total;
}

export const discounted = (rate, years) => (1 + rate / 100) ** -years;

export function directAnnuity(paymentWhen, request) {
  return sumOverPeriods(request, (start, end) => {
    const time = request.timing === "advance" ? start : end;
    return (discounted(request.rate, time) * expectedPayment(request, time, paymentWhen)) / (request.frequency ?? 1);
  });
}

export function directAssurance(holds, request) {
  return sumOverPeriods(
    request,
    (start, end) =>
      discounted(request.rate, end) * (expectedPayment(request, start, holds) - expectedPayment(request, end, holds)),
  );
}

export function directContingent(order, request) {
  const [x, y] = request.ages.map(
    (age, life) => (years) => chanceAlive([request.table].flat()[life] ?? request.table, age, years),
  );
  return sumOverPeriods(request, (start, end) => {
    const yOutlivesX = y(end) + (y(start) - y(end)) / 2;
    return discounted(request.rate, end) * (x(start) - x(end)) * (order === "first" ? yOutlivesX : 1 - yOutlivesX);
  });
}
