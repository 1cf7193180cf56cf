import type { FoundTable, UnidentifiedTable } from "../../books/survey/survey.js";
import { shortfallPhrase } from "../../books/survey/unidentified.js";
import { spanPhrase } from "../../books/text/spans.js";
import { describeTerms } from "../../compute/describe-terms.js";
import { describeRates, rateValue } from "../../compute/interest.js";
import { isRebuiltFromAnnuities } from "../../diff/circularity.js";
import { areChancesOfSurvival, ratesInTitle } from "../../diff/phrases.js";
import { PRINTED_FORMS } from "../../printed-forms.js";
import { counted, joined } from "../../words.js";

// What was found in a raw text, in words and as JSON.

export { spanPhrase };

export function tablePhrase({ series, figures, isLoose }: FoundTable): string {
  const { measure, mortality, lives, terms, form } = series[0]!;
  const isChance = areChancesOfSurvival(series);
  const how = [
    isChance && lives > 1 && measure.replace("endowment-", ""),
    lives > 2 && `${lives === 3 ? "three" : lives === 4 ? "four" : lives} lives`,
    describeTerms(terms, lives),
    form && PRINTED_FORMS[form].phrase,
  ].filter(Boolean);
  const name = isChance ? "chances of survival" : measure;
  const what = how.length > 0 ? `${name} (${how.join(", ")})` : name;
  const rates = ratesInTitle(series);
  const at = rates.length > 0 ? ` at ${describeRates(rates)}` : "";
  return `${mortality?.name ?? "compound interest"}, ${what}${at}: ${counted(figures, "figure")}${isLoose ? ", fitting loosely" : ""}`;
}

export function unidentifiedPhrase(table: UnidentifiedTable): string {
  const { figures, reason } = table;
  return joined(
    [`not identified: ${counted(figures, "figure")}${reason ? ` (${reason})` : ""}`, shortfallPhrase(table)],
    ". ",
  );
}

export function tableRecord({ line, lastLine, page, number, series, rates, figures, isLoose }: FoundTable) {
  const { measure, mortality, lives, terms, per, form } = series[0]!;
  return {
    line,
    lastLine,
    page,
    number,
    mortality: mortality?.name ?? null,
    measure,
    lives: mortality ? lives : 0,
    rates: rates.map(rateValue),
    ...terms,
    per: per === 1 ? undefined : per,
    form,
    figures,
    circular: mortality?.tables.some(isRebuiltFromAnnuities) || undefined,
    fit: isLoose ? "loose" : "close",
  };
}
