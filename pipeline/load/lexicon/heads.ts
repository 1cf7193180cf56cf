import { POWERS_OF_TEN } from "../../compute/rounding.js";

// The words and symbols that publishers put over columns.

export const COLUMN_KINDS = ["qx", "px", "lx", "dx", "mx", "mux"] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

/** True for numbers of people, which are never "per thousand". */
export const isCountKind = (kind: string | undefined) => kind === "lx" || kind === "dx";

export const symbolOf = (kind: ColumnKind | "ex") => (kind === "mux" ? "μ(x)" : `${kind[0]}(x)`);

/** A head or label in NFKC, with single spaces, and short enough for any pattern to be quick. */
export const normalised = (text: string) => text.slice(0, 200).normalize("NFKC").replace(/\s+/g, " ").trim();

/** A program's name, such as "mxF_GMB", with spaces between its words. */
const inWords = (text: string) => text.replace(/_|(?<=\p{Ll})(?=\p{Lu})/gu, " ");

/** The letter of a life-table function written as `qx`, `q(x)`, `q_x`, `nqx`, `1000qx` or `[q(x)]`, in its own case. */
export function symbolIn(text: string): string | undefined {
  const bare = normalised(text).replaceAll("ℓ", "l");
  const [, alone] = /^([qpldmet])$/i.exec(bare) ?? [];
  const [, withX] =
    /(?<![\p{L}])n?_?([qpldmaetnscr]) ?(?:_?x|[({[]x(?:, ?n)?[)}\]]|_\{x\})(?![\p{L}])/iu.exec(bare) ?? [];
  return alone ?? withX;
}

/** Released `part=` numbers depend on this list, so new words go in `MORE_PHRASES`. */
const PHRASES: readonly (readonly [RegExp, ColumnKind | "other"])[] = [
  [
    /expect|erwartung|espérance|esperanza|person.years|years lived|durchlebt|stationary|exposure|exposed|annuity/i,
    "other",
  ],
  [/lapse|improvement|withdraw|persistency|factor|standard error|margin|variance/i, "other"],
  [/central|sterbeziffer|death rates \((period|cohort)/i, "mx"],
  [/(prob|chance).*(surviv|living)|surviv.*(prob|rate)|überlebenswahr/i, "px"],
  [/(prob|chance).*(dying|death|décès)|death.*prob|(death|mortality).?rates?|rates? of (death|mortality)/i, "qx"],
  [/sterbewahr|quotient de mortalité|^mortality$|deaths per/i, "qx"],
  [/surviv|living|alive|\blives\b|überlebende|lebende|supervivientes/i, "lx"],
  [/dying|deaths|\bdie\b|decrement|gestorbene|décès|defunciones/i, "dx"],
];

export function kindInWords(text: string): ColumnKind | "other" | undefined {
  const words = normalised(text).replaceAll("_", " ");
  return PHRASES.find(([pattern]) => pattern.test(words))?.[1];
}

/** 1,000 for "per 1,000", "1000 qx" or "‰". */
export function perIn(text: string): number | undefined {
  const words = normalised(text).replaceAll("_", " ");
  const [, digits] = /(?<![\d.,])(1(?:0{0,2}[,. ']?000)|1[,. ']?000[,. ']?000|100)(?![\d]|[,.]\d)/.exec(words) ?? [];
  if (digits) return Number(digits.replace(/\D/g, ""));
  const [, power] = /10\^(\d)/.exec(words) ?? [];
  if (power) return POWERS_OF_TEN[Number(power)];
  if (/‰|per ?mil|promille|per thousand/i.test(words)) return 1000;
  return /%|per ?cent/i.test(words) ? 100 : undefined;
}

/** A calendar year or period, such as "2017", "2017-2019" or "2020/22", that is the whole text. */
export function isPeriod(text: string): boolean {
  return /^(1[5-9]|2[01])\d\d( ?[-–/] ?\d{2,4}|\+)?$/.test(text);
}

/** Programs that hold years as decimals write "1986.0". */
export const asWholeYear = (text: string) => text.replace(/^(\d{4})\.0$/, "$1");

/** What a table is, when its words say that it is not mortality. */
export function otherContentIn(text: string): string | undefined {
  return /\b(lapse|persistency|withdrawal|improvement|projection scale|scale (?:mp-?\d+|aa|bb)\b|adjustment factors?|selection factors?|remarriage|fertility|incidence|exposure to risk|population size)/i
    .exec(text.slice(0, 5000).replaceAll("_", " "))?.[0]
    .toLowerCase();
}

const OTHER_RISKS =
  /disability|invalidez|invalidit[éyàä]t?|invalidisierung|berufsunfähig|incapacit|morbidit|sickness|illness|disease|doença|enfermedad|maladie|krankheit|malattia|cancer|prevalence|incid[eê]nc|causes? of death|\bicd|fertilit|f[eé]cond|fecund|birth rate|turnover|rotatividade|surrender|rachat|storno|retirement rate|aposentadoria|marriage|nupcial|unemploy|covid|\bqol\b|quality of life|utilit(y|ies)|\beq.?5d|payout|premium|\br(md|rif)\b/i;
const OF_DEATH = /mortal|life.?tab|sterb|sterft|death (rate|prob)|surviv|tábua de vida|tabla de vida|死亡|사망/i;

/** The risk other than death that the nearest of these texts names, unless it or a nearer one speaks of death. */
export function otherRiskIn(texts: readonly string[]): string | undefined {
  const nearest = texts
    .map((text) => inWords(text.slice(0, 5000).normalize("NFC")))
    .find((text) => OTHER_RISKS.test(text) || OF_DEATH.test(text));
  if (nearest === undefined || OF_DEATH.test(nearest)) return undefined;
  return new RegExp(`(${OTHER_RISKS.source})\\p{L}*`, "iu").exec(nearest)![0];
}

/** True if what `otherContentIn` found is a scale of improvement. */
export const isImprovement = (content: string) => /improvement|scale/.test(content);

export const isScaleHead = (text: string) => /improv|scale|trend|lambda|λ|^(aa|bb|mp)[xy]?(?!\p{L})/iu.test(text);
export const namesLifeTable = (text: string) => /life table|death rates?|sterbetafel/i.test(text);
export const mentionsMortality = (text: string) => /life.?tab|mortal|surviv|living|sterbe/i.test(text);
export const mentionsRate = (text: string) => /(?<!\p{L})(rates?|taux|ta[sx]+[ao]s?)(?!\p{L})/iu.test(inWords(text));
export const mentionsDurations = (text: string) => /duration|policy|term|cycle|month/i.test(text);

/** True for no head, or one that a program puts over the numbers of the rows. */
export const isRowNumberHead = (text: string) => /^(|id|index|row|no?\.?|nr\.?|#|unnamed.*|\.{3}1)$/i.test(text);

/** True for a head such as "age_id" or "AgeId". */
export const isKeyHead = (text: string) => /[ .](id|key)$/i.test(inWords(text));

/** True for the label of a row of totals, or of a note. */
export const isSummaryLabel = (text: string) =>
  /^(tota|sum|all|source|note|table|insgesamt|unk|no especificado|not (stated|declared|specified)|inconnu|ignorad|average|mean|moyenne|mittel|promedio|m[eé]dia)|:$/i.test(
    text,
  );

/** The selector for a column of sexes or years, from the slug of its head. Released selectors depend on this list. */
export function usualKeyName(head: string): "sex" | "year" | undefined {
  if (/^(sex|gender|geschlecht|sexe|sexo)$/.test(head)) return "sex";
  return /^(year|jahr|année|año)$/.test(head) ? "year" : undefined;
}

export function periodIn(text: string): string | undefined {
  // A footnote's mark may follow the year.
  return [text, ...text.split(/[\s_()*†‡¹²³]+/)].findLast(isPeriod);
}

export function mentionsCohorts(text: string): boolean {
  const words = normalised(text).replaceAll("_", " ");
  const birthYears =
    /years? of birth|birth ?(year|cohort)|\b(born|yob)\b|de naissance|geburtsjahr|jahrgang|geboortejaar|de nacimiento|di nascita|de nascimento|födelseår|出生年|生年|출생/i;
  return birthYears.test(words) || (/[ck]ohort|générations?\b/i.test(words) && !/period/i.test(words));
}

/** What a head says that a column is. The judge tests it against the figures. */
export interface Claim {
  /** `other` may yet be mortality, as under "Annuity 2000" or "Lx". `never` is not. */
  readonly kind?: ColumnKind | "ex" | "other" | "never";
  /** True for a symbol, or for words that can mean nothing else. */
  readonly isFirm?: boolean;
}

const MARGIN =
  /\bm\.e\.|\bs\.e\.|margin|marge|margen|error|erreur|fehler|varian[cz]|deviation|confiden|konfidenz|±|\b(lower|upper) (bound|limit|ci|\d)|(^|[_ (])(lower|upper|lci|uci)\)?$|\bci\b/i;
const MONEY = /[€£$¥₹]|^(net |gross |annual )?(premiums?|primes?|prämien?|primas?|prêmios?|r[ée]serves?)(?!\p{L})/iu;
/** l(x) is for an exact age, so only L(x) has the width of an interval before it. */
const YEARS_LIVED = /^\d_?L_?x$/;
/** Neither the numbers living nor the chances for one year. */
const SURVIVAL_FOR_YEARS = /(?<!\d)([2-9]|\d\d)[-_ ]?(years?|yrs?)[-_ ]?surv/i;
const IMPROVEMENT = /improvement|mejora|melhoria|amélioration|miglioramento|verbesserung|verbetering/i;
const CUMULATIVE = /(?<!\p{L})(a?[ck]umul|cum)/iu;
const STANDARD_ERROR = /(^|[_ ])(se|sd)([_ (]|$)|^(cv|rse|var) ?\(/;
const EXPECTATION =
  /expecta|expected.years|remaining.years|lifexp|erwartung|esp[ée]ran|speranza|expectativa|verwachting|livslängd|levetid|余命|寿命|여명/i;
/** Alone, "central" may name a scenario or a region. */
const CENTRAL =
  /central[ _.]?(death|mortality|rate)|(rates?|ta[sx]+[ao]s?|taux)([ _](d[ei] )?mortali\p{L}+)?[ _,(]+centra(?!l.(afri|asia|europ|americ|scen|varia|estim|proj))|death rates \((period|cohort)|sterbeziffer|^deathrate$|age.specific (death|mortality)|taux de mortalité par âge|中央死亡率/iu;
const CHANCE_OF_DEATH =
  /prob.*(mort|muerte|morir|decess|óbito)|riesgo de muerte|sterfte(kans|quot)|dödsrisk|dødssandsynlig|dødssannsynlig|死亡確率|死亡概率|死亡機率|사망확률|вероятность (смерти|умереть)/i;
const MORE_PHRASES: readonly (readonly [RegExp, ColumnKind | "never"])[] = [
  [/^(totpyliv|pyliv)|anni vissuti|années vécues|años vividos|定常人口|정지인구/i, "never"],
  [
    /(prob|kans|sannolik|sandsynlig).*(sopravviv|sobreviv|superviv|overlev|överlev|survie)|overlevingskans|生存率|生存確率|생존확률/i,
    "px",
  ],
  [CHANCE_OF_DEATH, "qx"],
  [/(ta[sx]+[ao]s?|taux)[ _]((de|di)[ _])?mortali|sterberate|sterftecijfer|коэффициент смертности/i, "qx"],
  [/sopravviv|sobreviv|overlev|kvarlev|生存数|尚存人数|生存數|생존자|доживающих/i, "lx"],
];

/** All that the `texts` over a column claim. `usual` is what the usual symbols and `kindInWords` make of them. */
export function claimOf(texts: readonly string[], usual: ColumnKind | "other" | undefined): Claim {
  const says = (pattern: RegExp) => texts.some((text) => pattern.test(normalised(text)));
  if ([MARGIN, MONEY, STANDARD_ERROR, IMPROVEMENT, YEARS_LIVED, SURVIVAL_FOR_YEARS].some(says))
    return { kind: "never" };
  const symbol = texts.map((text) => symbolIn(text) ?? womensSymbolIn(text)).findLast(Boolean);
  if (symbol) {
    const kind = COLUMN_KINDS.find(([letter]) => letter === symbol.toLowerCase());
    if (kind && (usual !== "other" || !texts.some(symbolIn))) return { kind, isFirm: true };
    if (symbol.toLowerCase() === "e") return { kind: "ex" };
  } else {
    if (says(EXPECTATION)) return { kind: "ex" };
    if (otherContentIn(normalised(texts.join(" ")))) return { kind: "never" };
    if (says(CENTRAL)) return { kind: "mx", isFirm: !says(/death rates \(/i) };
    if (usual === "mx") return claimInWords(says, symbol, kindInWords(texts.join(" ").replace(/central/gi, "")));
  }
  return claimInWords(says, symbol, usual);
}

function claimInWords(
  says: (pattern: RegExp) => boolean,
  symbol: string | undefined,
  usual: ColumnKind | "other" | undefined,
): Claim {
  const inOtherWords = MORE_PHRASES.find(([pattern]) => says(pattern))?.[1];
  if (usual === "other" && !inOtherWords) {
    // L(x) and S(x) are also written for the numbers living.
    const isNever = (symbol && !/[LSs]/.test(symbol)) || says(/years|durchlebt|stationary|expos/i);
    return isNever ? { kind: "never" } : { kind: "other", isFirm: symbol !== undefined };
  }
  const kind = usual && usual !== "other" ? usual : inOtherWords;
  if ((kind === "qx" || kind === "dx") && says(CUMULATIVE)) return { kind: "never" };
  return { kind, isFirm: kind === "qx" && (says(/prob|chance|wahrsch|quotient/i) || says(CHANCE_OF_DEATH)) };
}

/** What a row's label, or a sheet's name, says that the figures are. A lone letter says nothing. */
export function claimOfLabel(text: string): Claim {
  if (text.length <= 1) return {};
  const symbol = symbolIn(text);
  return claimOf([text], symbol ? (/[qplmdQPM]/.test(symbol) ? undefined : "other") : kindInWords(text));
}

/** The letter of `qy`, `l(y)` or `qy1994`, which is how German and Dutch tables mark the women. */
export function womensSymbolIn(text: string): string | undefined {
  return /^n?([qplde]) ?_?\(?y(?!\p{L})/u.exec(normalised(text))?.[1];
}

export function mentionsPopulation(text: string): boolean {
  return /\bpop\b|popula|popola|poblaci|bev[oö]lk|expos|at risk|人口|인구/i.test(text.replaceAll("_", " "));
}

const FORCE =
  /^(mu|[μµ])[ _]?(\(?[xy]\)?)?($|[ _][^=]*$)|force (of|de) mortali|fuerza de mortali|força de mortali|forza di mortali|intensit[yeäéà]|taux instantané|死力/i;

/** The rate that a head, a title, or the name of a sheet or file, says that the figures are. */
export function rateNamedIn(text: string): "mux" | "mx" | "qx" | undefined {
  const words = inWords(normalised(text));
  if (FORCE.test(words)) return "mux";
  const [, ofAges] = /^([qm])x?_?\d+ … /i.exec(text) ?? [];
  // At the end of a name, "MX" is more likely Mexico.
  const symbol = ofAges ?? symbolIn(text) ?? symbolIn(words.replace("MX", ""));
  const letter = text.length > 1 ? symbol?.toLowerCase() : undefined;
  if (letter === "m" || CENTRAL.test(words) || CENTRAL.test(text) || /\bhazard(?! ratio)/i.test(words)) return "mx";
  return letter === "q" ? "qx" : undefined;
}

/** The years of heads such as "qx2030" and "qx2031". One alone may be part of a table's name. */
export function yearsOfCodedHeads(heads: readonly string[]): Map<string, string> {
  const coded = heads.flatMap((head) => {
    const [, year = ""] = /^(?:[xy]|[qlm][xy]?)\.?(\d{4})$/i.exec(head) ?? [head, asWholeYear(head)];
    return year !== head && isPeriod(year) ? [[head, year] as const] : [];
  });
  return new Map(new Set(coded.map(([, year]) => year)).size > 1 ? coded : []);
}

/** The one year or period in a title or a sheet's name. */
export function yearInTitle(text: string): string | undefined {
  const found = normalised(text).match(/(?<![\d.,])(1[6-9]|2[01])\d\d( ?[-–/] ?(\d{4}|\d\d))?(?!\d|[.,]\d)/g) ?? [];
  return new Set(found).size === 1 ? found[0] : undefined;
}

/** The DAV and AVÖ call their yearly force of improvement a trend, F(x) or λ(x). */
export const mentionsTrend = (text: string) => /trend|lambda|λ|(?<!\p{L})F(bar|\d)? ?\([xy]\)/iu.test(text);

export const namesLaterYears = (head: string) =>
  /^(ult(imate|\.|$)|long[- ]term|thereafter|later|after|endwert|[>≥])/i.test(head);
