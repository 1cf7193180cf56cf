import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { grid, value } from "../../pipeline/index.js";
import {
  directAnnuity,
  directAssurance,
  directContingent,
  discounted,
  expectedPayment,
  HOLDS,
} from "../support/direct-sum.js";
import { expectNear } from "../support/expect-near.js";
import { agesIn, anyRate, anyStatus, anyTerms, carlisle, northampton, SEEDED, someLives } from "../support/tables.js";

const timing = fc.constantFrom("arrear", "advance");

function forAnyStatus(check) {
  fc.assert(
    fc.property(anyStatus, anyRate, anyTerms, timing, ({ status, lives }, rate, terms, when) =>
      check(status, { ...lives, rate, ...terms }, when),
    ),
    SEEDED,
  );
}

describe("whole grids equal the direct sum to 1e-12", () => {
  test.each([
    ["Carlisle", [carlisle, carlisle], 5],
    ["Northampton", [northampton, northampton], 3],
    ["Carlisle with Northampton", [carlisle, northampton], -1],
  ])("%s", (_, table, rate) => {
    for (const status of ["joint", "last-survivor"]) {
      const computed = grid(`annuity-${status}`, { table, rate });
      const gaps = agesIn(table[0]).flatMap((x) =>
        agesIn(table[1]).map((y) =>
          Math.abs(computed.at(x, y) - directAnnuity(HOLDS[status], { table, rate, ages: [x, y] })),
        ),
      );
      expect(Math.max(...gaps)).toBeLessThan(1e-12);
    }
  });
});

describe("on short tables, with any terms", () => {
  test("annuities", () =>
    forAnyStatus((status, request, when) =>
      expectNear(
        value(`annuity-${status}`, { ...request, timing: when }),
        directAnnuity(HOLDS[status], { ...request, timing: when }),
      ),
    ));

  test("assurances", () =>
    forAnyStatus((status, request) =>
      expectNear(value(`assurance-${status}`, request), directAssurance(HOLDS[status], request)),
    ));

  test("endowments", () =>
    forAnyStatus((status, { term = 3, defer = 0, frequency: _, ...request }) =>
      expectNear(
        value(`endowment-${status}`, { ...request, term, defer }),
        discounted(request.rate, defer + term) * expectedPayment(request, defer + term, HOLDS[status]),
      ),
    ));

  test("premiums, which are paid from now until the cover ends", () =>
    forAnyStatus((status, { term = 99, ...rest }) => {
      const request = { ...rest, term: term + 1 };
      const paid = directAnnuity(HOLDS[status], {
        ...request,
        defer: 0,
        term: request.term + (request.defer ?? 0),
        timing: "advance",
      });
      expectNear(value(`premium-${status}`, request) * paid, directAssurance(HOLDS[status], request));
    }));

  test("expectations, as the curtate one and a half", () =>
    forAnyStatus((status, { table, ages }) =>
      expectNear(
        value(`expectation-${status}`, { table, ages }),
        directAnnuity(HOLDS[status], { table, ages, rate: 0 }) + 0.5,
      ),
    ));

  test("reversions of a term, as what is paid once the status has failed", () =>
    forAnyStatus((status, { term = 4, defer = 0, frequency = 1, ...request }, when) => {
      const times = Array.from(
        { length: term * frequency },
        (_, period) => defer + (period + (when === "advance" ? 0 : 1)) / frequency,
      );
      const paid = times.map(
        (time) =>
          (discounted(request.rate, time) * expectedPayment(request, time, (alive) => !HOLDS[status](alive))) /
          frequency,
      );
      expectNear(
        value(`reversion-${status}`, { ...request, term, defer, frequency, timing: when }),
        paid.reduce((a, b) => a + b, 0),
        1e-10,
      );
    }));

  test("reversionary annuities, contingent assurances and survivorship", () => {
    fc.assert(
      fc.property(someLives(2), anyRate, anyTerms, (lives, rate, terms) => {
        const request = { ...lives, rate, ...terms };
        expectNear(
          value("annuity-reversionary", request),
          directAnnuity(([x, y]) => !x && y, request),
        );
        for (const order of ["first", "second"])
          expectNear(value(`assurance-contingent-${order}`, request), directContingent(order, request));
        expectNear(
          value("survivorship-probability", { ...request, frequency: 1 }),
          directContingent("first", { ...request, frequency: 1, rate: 0 }),
        );
      }),
      SEEDED,
    );
  });

  test.each([
    ["with-survivor", 166, ([x, y, z]) => (z && x !== y ? 1 / 2 : 0)],
    ["after-death", 167, ([x, y, z]) => (!x && y ? 1 / (1 + Number(z)) : 0)],
    ["equal", 168, (alive) => (alive[0] ? 1 / alive.filter(Boolean).length : 0)],
    ["sole-survivor", 169, (alive) => alive.filter(Boolean).length === 1],
  ])("the share %s is what Milne's art. %i describes", (name, _, share) => {
    fc.assert(
      fc.property(someLives(3), anyRate, (lives, rate) =>
        expectNear(value(`annuity-share-${name}`, { ...lives, rate }), directAnnuity(share, { ...lives, rate })),
      ),
      SEEDED,
    );
  });

  test("commutation columns give annuities and assurances by their ratios", () => {
    fc.assert(
      fc.property(fc.oneof(someLives(1), someLives(2)), anyRate, (lives, rate) => {
        const request = { ...lives, rate };
        const overD = (name) =>
          ["d", name]
            .map((column) => value(`commutation-${column}-${lives.ages.length === 1 ? "single" : "joint"}`, request))
            .reduce((d, other) => other / d);
        const rising = (valueFrom) =>
          [0, 1, 2, 3, 4, 5, 6, 7, 8].reduce(
            (total, defer) => total + valueFrom(HOLDS.joint, { ...request, defer }),
            0,
          );
        expectNear(overD("n-next"), directAnnuity(HOLDS.joint, request));
        expectNear(overD("n"), directAnnuity(HOLDS.joint, request) + 1);
        expectNear(overD("c"), directAssurance(HOLDS.joint, { ...request, term: 1 }));
        expectNear(overD("m"), directAssurance(HOLDS.joint, request));
        expectNear(overD("r"), rising(directAssurance));
        expectNear(overD("s-next"), rising(directAnnuity));
        expectNear(
          overD("s"),
          rising((holds, deferred) => directAnnuity(holds, { ...deferred, timing: "advance" })),
        );
      }),
      SEEDED,
    );
  });
});

test("a short term keeps its digits at a steeply negative rate", () => {
  const request = { table: carlisle, ages: [10], rate: -40, term: 2 };
  expectNear(value("annuity-single", request), directAnnuity(HOLDS.single, request));
});
