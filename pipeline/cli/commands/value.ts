import { CERTAIN_VALUES, type CertainValue } from "../../compute/certain.js";
import { checkWholeNumber } from "../../compute/checks.js";
import { loadedPremium } from "../../compute/contracts.js";
import { isCurve, type Rate, rateValue } from "../../compute/interest.js";
import { MEASURES } from "../../compute/measures/index.js";
import { formatPoundsShillingsPence } from "../../compute/money.js";
import { checkFinite, formatFixed } from "../../compute/rounding.js";
import { statedTerms, TERM_NAMES } from "../../compute/terms.js";
import { value } from "../../compute/valuation.js";
import { InputError, locate, quote, unknownName } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { loadMortality } from "../../load/mortality/load-mortality.js";
import { parseAgesOfLives } from "../../load/number-lists.js";
import { loadRate, rateWarnings } from "../../load/rates.js";
import type { VALUE_OPTIONS } from "../commands.js";
import type { Arguments } from "../options.js";
import { notify, print } from "../terminal.js";

type ValueArguments = Arguments<typeof VALUE_OPTIONS> & { measure: string };

export async function run(args: ValueArguments): Promise<void> {
  const { amount, loading, places = 6 } = args;
  const measure = args.measure.toLowerCase();
  const known = [...MEASURES, ...CERTAIN_VALUES].map(({ name }) => name);
  if (!known.includes(measure)) throw unknownName("measure", args.measure, known);
  checkWholeNumber("--places", places, 0, LIMITS.places);
  const rate = args.rate === undefined ? undefined : locate("--rate", () => loadRate(args.rate!));
  notify(rateWarnings([rate], args.rate));
  const certain = CERTAIN_VALUES.find(({ name }) => name === measure);
  const { factor, ...about } = certain ? valueCertain(certain, rate, args) : await valueOnLives(measure, rate, args);
  const result = checkFinite(loadedPremium(factor, loading ?? 0) * (amount ?? 1));
  const lsd = args.lsd ? formatPoundsShillingsPence(result) : undefined;
  if (args.json)
    print(
      JSON.stringify(
        { measure, ...about, rate: rateValue(rate), ...statedTerms(args), amount, loading, factor, value: result, lsd },
        null,
        2,
      ),
    );
  else print(lsd ?? formatFixed(result, places));
}

function valueCertain(certain: CertainValue, rate: Rate | undefined, args: ValueArguments) {
  const stray = (["table", "ages", ...TERM_NAMES.filter((name) => !certain.accepts.includes(name))] as const).find(
    (option) => args[option] !== undefined,
  );
  if (stray) throw new InputError(`--${stray} does not apply to ${certain.name}.`);
  if (rate === undefined) throw new InputError(`${certain.name} needs --rate, in per cent.`);
  if (isCurve(rate)) throw new InputError(`${certain.name} needs one rate, and not a curve.`);
  const typed = args.conversion;
  const conversion = typed === undefined ? undefined : /^contin/i.test(typed) ? Infinity : Number(typed);
  if (Number.isNaN(conversion))
    throw new InputError(`--conversion needs a number or "continuous", not ${quote(args.conversion!)}.`);
  return {
    factor: certain.evaluate({ ...statedTerms(args), rate, conversion }),
    conversion: conversion === Infinity ? "continuous" : conversion,
  };
}

async function valueOnLives(measure: string, rate: Rate | undefined, args: ValueArguments) {
  if (!args.table || args.ages === undefined)
    throw new InputError(`${measure} needs --table and --ages, as in: --table carlisle --ages 40,50 --rate 5`);
  if (args.conversion !== undefined)
    throw new InputError(`--conversion does not apply to ${measure}: its rate is an effective annual one.`);
  const ages = locate("--ages", () => parseAgesOfLives(args.ages!));
  const tables = [];
  for (const name of args.table) {
    tables.push(await loadMortality(name));
    notify(tables.at(-1)!.warnings, name);
  }
  return { factor: value(measure, { ...statedTerms(args), table: tables, ages, rate }), tables: args.table, ages };
}
