import { cached, distinct, range } from "../../../collections.js";
import { InputError, quote } from "../../../errors.js";
import { slug } from "../../text/slug.js";
import { sortedByAge } from "../ages.js";
import { kindByShape } from "../choose-column.js";
import { readFigures } from "../figures.js";
import { isHuman } from "../life-span.js";
import type { AgeLabel, RawColumn, Search, Sex } from "../raw-table.js";
import { dividedBy, intervalsOf } from "../ties.js";
import { isAgeHead, mentionsAge } from "./age-labels.js";
import { groupColumns, isBare } from "./by-heads.js";
import { type DurationColumns, findDurations } from "./durations.js";
import { type AgePanel, claimOfLabel, rowsOf, type Series } from "./frames.js";
import {
  type Claim,
  claimOf,
  otherContentIn,
  perIn,
  periodIn,
  speaksOfCentralRates,
  speaksOfCohorts,
  symbolIn,
  womensSymbolIn,
} from "./heads.js";
import { areObservedDeaths, type Candidate, identify, type Member } from "./identify.js";
import { sexesOf, sexNamed, sexWithin } from "./sexes.js";

/** A table among some series, by their positions. Stacks that are laid out alike share one plan. */
export interface PlannedTable {
  readonly columns: readonly (RawColumn & { readonly position: number })[];
  readonly durations?: DurationColumns;
  readonly isDoubtful?: boolean;
  /** What stands over its first column in each row of heads, then the label of its rows. */
  readonly heads: readonly string[];
  /** The same for all its columns. */
  readonly fullHeads: readonly string[];
  readonly sex?: Sex;
  readonly year?: string;
}

export interface Plan {
  readonly tables: readonly PlannedTable[];
  /** True when its years are years of birth: its words say so, or zeros stand for the ages already passed. */
  readonly isByBirth: boolean;
  readonly refusal?: InputError;
  /** One series as a table by itself. */
  single(position: number): PlannedTable;
}

/** Decides which of a family's series are life tables, or scales of improvement, and names them by their heads. */
export function planTables(series: readonly Series[], search: Search, sheet: string, rowWord: string): Plan {
  const { panel } = series[0]!.frame;
  const ages = sortedByAge(rowsOf(series, rowWord)).filter((row, index, all) => row.age !== all[index - 1]?.age);
  const sexOfHead = sexesInHeads(panel);
  const candidates = describe(series, ages, sexOfHead, [panel.block.label, sheet]);
  const words = [...panel.block.titles, ...panel.block.heads.flatMap(({ cells }) => cells)];
  const { found, refusal } =
    search.content === "improvement"
      ? findScales(candidates, ages, words)
      : findMortality(candidates, ages, panel, words, [
          panel.block.label,
          ...panel.block.titles,
          sheet,
          search.fileName,
        ]);
  const seriesOf = (table: Unnamed) => [
    ...(table.durations?.positions ?? []),
    ...table.columns.map(({ position }) => position),
  ];
  const heads = headsOver(
    found.map((table) => seriesOf(table).map((position) => series[position]!.column.index)),
    panel,
  );
  const named = (table: Unnamed, over: readonly (readonly string[])[]): PlannedTable => {
    const own = table.columns.map(({ position }) => candidates[position]!);
    const texts = over.flat();
    const labels = own.map(({ position }) => functionLabel(series[position]!));
    const firsts = over.map((row) => row[0] ?? "");
    return {
      ...table,
      heads: [...firsts, labels[0]!],
      fullHeads: [...over, labels].map((row) => distinct(row).join(", ")),
      sex: (own.find(({ sex }) => sex)?.sex as Sex | undefined) ?? texts.map(sexOfHead).findLast(Boolean),
      year: own.find(({ year }) => year)?.year ?? texts.map(periodIn).findLast(Boolean),
    };
  };
  const singles = new Map<number, PlannedTable>();
  const single = (position: number) => {
    const { column } = series[position]!;
    const owner = found.findIndex((table) => seriesOf(table).includes(position));
    const planned = found[owner]?.durations
      ? found[owner].columns[0]
      : found[owner]?.columns.find((known) => known.position === position);
    const meaning = planned && planned.kind !== "ex" ? planned : column;
    const [above = []] = headsOver([[column.index]], panel);
    const over = above.map((own, row) =>
      panel.block.heads[row]!.cells[column.index] ? own : (heads[owner]?.[row] ?? own),
    );
    const table = named({ columns: [{ ...meaning, head: column.head, position, onlyChecks: false }] }, over);
    return { ...table, isDoubtful: search.content === "mortality" && (!planned || planned.kind === "ex") };
  };
  return {
    tables: found.map((table, index) => named(table, heads[index]!)),
    isByBirth:
      [sheet, panel.block.label, ...words].some(speaksOfCohorts) ||
      found.some(({ columns }) =>
        columns.some(({ kind, position }) => kind === "lx" && candidates[position]!.values[0] === 0),
      ),
    refusal: found.length === 0 ? refusal : undefined,
    single: (position) => cached(singles, position, () => single(position)),
  };
}

type Unnamed = Pick<PlannedTable, "columns" | "durations">;

interface Finding {
  readonly found: readonly Unnamed[];
  /** What to say if nothing is. */
  readonly refusal: InputError;
}

export function functionLabel({ frame }: Series): string {
  return frame.labels[frame.panel.functionKeys[0]?.name ?? ""] ?? "";
}

/** Letters that stand for the sexes, as heads or at their ends, are judged with the others in their row. */
function sexesInHeads({ block, described, ageColumn }: AgePanel): (text: string) => Sex | undefined {
  const codeOf = (text: string) => /(?:^|[_ .(-])(\p{L})\)?$/u.exec(text)?.[1] ?? "";
  const ageHead = slug(described.find(({ index }) => index === ageColumn)?.head ?? "");
  const language = { edad: "sexo", leeftijd: "geslacht" }[ageHead] ?? "";
  const byHead = new Map<string, Sex | undefined>();
  for (const { cells } of block.heads) {
    const coded = cells.filter((cell) => /^[^xy]$/i.test(codeOf(cell)));
    const sexes = sexesOf(coded.map(codeOf), language);
    const meanings = [...sexes.values()];
    if (meanings.includes("male") && meanings.includes("female"))
      for (const cell of coded) byHead.set(cell, sexes.get(codeOf(cell)));
  }
  return (text) =>
    byHead.get(text) ?? (text.length > 1 || sexWithin(text) || /[남여]/.test(text) ? sexNamed(text) : undefined);
}

function describe(
  series: readonly Series[],
  rows: readonly { cells: readonly string[] }[],
  sexOfHead: (text: string) => Sex | undefined,
  surroundings: readonly string[],
): Candidate[] {
  const { described, proposed } = series[0]!.frame.panel;
  const groups = groupColumns(
    described,
    proposed.filter(({ kind }) => kind),
  );
  const marksWomen = series.some(({ column }) => column.texts.some(womensSymbolIn));
  const symbolAround = surroundings.find((text) => text.length < 12 && text.length > 1 && symbolIn(text));
  return series.map((one, position) => {
    const { column } = one;
    const label = functionLabel(one);
    const texts = column.texts.filter((text) => text.length > 1 || !sexOfHead(text));
    const isCode = texts.length < column.texts.length && !texts.some(symbolIn);
    const byHeads = column.derived ? "other" : isCode && column.kind === "mx" ? undefined : column.kind;
    const bare =
      isBare(column) ||
      (texts.length === 0 && !byHeads) ||
      column.texts.every((text) => !text.includes(" ") && sexOfHead(text));
    const claims: Claim[] = [
      claimOf(texts, byHeads),
      claimOfLabel(label),
      bare && symbolAround ? claimOfLabel(symbolAround) : {},
    ];
    const claim = claims.find(({ kind }) => kind) ?? {};
    const cells = rows.map((row) => row.cells[position]!);
    const kind = claim.kind === "ex" ? "mx" : claim.kind === "other" || claim.kind === "never" ? undefined : claim.kind;
    const bySymbol = marksWomen && column.texts.some(symbolIn) ? "male" : undefined;
    const group = groups.findIndex(({ columns }) => columns.includes(column));
    return {
      ...readFigures(cells, kind),
      position,
      head: `${column.head} ${label}`.trim(),
      claim,
      per: cells.some((cell) => /[%‰]$/.test(cell)) ? undefined : (column.per ?? perIn(label)),
      isBare: bare && !label,
      sex: column.texts.some(womensSymbolIn) ? "female" : (column.texts.map(sexOfHead).findLast(Boolean) ?? bySymbol),
      year: column.labels.year,
      // The functions of a long layout stand in one column.
      headGroup: label ? -1 - column.index : group < 0 ? undefined : group,
    };
  });
}

function findMortality(
  candidates: readonly Candidate[],
  ages: readonly AgeLabel[],
  panel: AgePanel,
  words: readonly string[],
  surroundings: readonly string[],
): Finding {
  const ageHeads = panel.described.find(({ index }) => index === panel.ageColumn)!.texts.join(" ");
  const content = otherContentIn(words.join(" ").slice(0, 5000));
  const runs = findDurations(
    candidates.map(({ head }) => head),
    `${ageHeads} ${panel.block.titles.join(" ")}`,
  );
  const selectTables = runs.flatMap((durations): Unnamed[] => {
    const { head, per, position, ...figures } = candidates[durations.ultimate]!;
    const kind = durations.kind ?? kindByShape(figures, per) ?? (durations.positions.length > 1 ? "qx" : undefined);
    return kind && !content ? [{ durations: { ...durations, kind }, columns: [{ head, kind, per, position }] }] : [];
  });
  const taken = selectTables.flatMap(({ durations }) => [...durations!.positions, durations!.ultimate]);
  // The nearest words that name a rate decide between m(x) and q(x), which no shape can.
  const naming = surroundings.find(
    (text) => speaksOfCentralRates(text) || /^q$/i.test(symbolIn(text.padEnd(2, "-")) ?? ""),
  );
  const toColumns = (members: readonly Member[]) => {
    const isHeaded = ({ candidate, kind }: Member) =>
      kind !== "ex" && panel.functionKeys.length === 0 && candidate.headGroup !== undefined;
    const isAlone = members.filter(({ kind }) => kind !== "ex").length === 1;
    return members.map((member) => {
      const { candidate, ...meaning } = member;
      const isNamedAbove = isAlone && meaning.kind === "qx" && meaning.toldBy && naming !== undefined;
      return {
        ...meaning,
        ...((isNamedAbove || members.length > 1) && { toldBy: undefined }),
        ...(isNamedAbove && speaksOfCentralRates(naming) && { kind: "mx" as const, toldBy: "title" as const }),
        head: candidate.head,
        position: candidate.position,
        onlyChecks: members.some(isHeaded) && !isHeaded(member),
      };
    });
  };
  // A title may speak of improvement over a table that allows for it.
  const isAllowed = (members: readonly Member[]) =>
    !content ||
    members.some(({ toldBy }) => toldBy !== "shape") ||
    (content === "improvement" &&
      members.some(({ candidate }) => isHuman(intervalsOf({ ...candidate, kind: "qx" }, ages))));
  const isByDuration = /duration|policy|term/i.test(ageHeads) && !isAgeHead(ageHeads) && !mentionsAge(ageHeads);
  const others = identify(
    candidates.filter(({ position }) => !taken.includes(position)),
    ages,
  )
    .filter(isAllowed)
    .filter((members) => !isByDuration || members.some(({ toldBy }) => toldBy !== "shape"));
  const found = [...selectTables, ...others.map((members) => ({ columns: toColumns(members) }))];
  const refusal = content
    ? `this is a table of ${/scale/.test(content) ? "improvement" : content}, not of mortality.`
    : isByDuration
      ? `this table is by ${quote(ageHeads)}, not by age, so it is not a life table.`
      : whyNoMortality(candidates);
  return { found, refusal: new InputError(refusal) };
}

function whyNoMortality(candidates: readonly Candidate[]): string {
  if (candidates.some((candidate) => candidate.claim.kind === "dx" && areObservedDeaths(candidate, candidates)))
    return "these are counts of deaths and population, not a life table. Add a column mx of their ratio.";
  const cure = "If one is mortality, name it with the selector column, and say what it holds with kind.";
  if (candidates.every(({ isBare }) => isBare))
    return `no head says what the figures are, and their shape does not tell. ${cure}`;
  const heads = candidates.slice(0, 20).map(({ head }) => quote(head));
  return `no column is headed l(x), q(x), p(x), d(x) or m(x), or has the shape of one. The columns are: ${heads.join(", ")}. ${cure}`;
}

/** Yearly rates of improvement are small at every age, and do not rise as death rates do. */
function findScales(candidates: readonly Candidate[], ages: readonly AgeLabel[], words: readonly string[]): Finding {
  const isMortality = (candidate: Candidate) =>
    (candidate.claim.kind !== undefined && !["never", "other"].includes(candidate.claim.kind)) ||
    [1, 100, 1000].some((per) => isHuman(intervalsOf({ kind: "qx", ...dividedBy(candidate, per) }, ages)));
  const content = otherContentIn(words.join(" ").slice(0, 5000));
  const isOfImprovement = content !== undefined && /improvement|scale/.test(content);
  const isRate = ({ values, head }: Candidate) =>
    values.some(Number.isFinite) &&
    !values.some((value) => Math.abs(value!) > 25) &&
    (isOfImprovement || !/factor/i.test(head));
  const isTitledMortality = !isOfImprovement && words.some((text) => /life table|death rates?|sterbetafel/i.test(text));
  const mortality = candidates.filter(isMortality);
  const isNamed = ({ head }: Candidate) => /improv|scale|trend|^(aa|bb|mp)(?!\p{L})/iu.test(head);
  const scales =
    (content && !isOfImprovement) || isTitledMortality
      ? []
      : candidates.filter((candidate) => isRate(candidate) && !mortality.includes(candidate));
  // Beside mortality, only a head can tell a scale from a margin of error.
  const found = (mortality.length * 4 > scales.length ? scales.filter(isNamed) : scales).map(
    ({ head, per, position }) => ({
      columns: [
        {
          head,
          per: per ?? words.map((text) => (/%|per ?cent/i.test(text) ? 100 : undefined)).find(Boolean),
          position,
        },
      ],
    }),
  );
  const what =
    content && !isOfImprovement
      ? `a table of ${content}`
      : mortality.length > 0 || isTitledMortality
        ? "a table of mortality"
        : undefined;
  const refusal = what
    ? `this is ${what}, not a scale of improvement.`
    : "no column holds yearly rates of improvement.";
  return { found, refusal: new InputError(refusal) };
}

/**
 * For each table, given by its columns, the texts over it in each row of heads. A head that spans several columns
 * stands over only one of them: the first as a rule, but the middle one where it was centred.
 */
function headsOver(tables: readonly (readonly number[])[], panel: AgePanel): string[][][] {
  const { block, described, keys, figures, ageColumn } = panel;
  const spanning = described.filter((column) => figures.has(column) || !keys.some((key) => key.column === column));
  const standApart = tables.every(
    (columns, index) => index === 0 || Math.min(...columns) > Math.max(...tables[index - 1]!),
  );
  const byRow = block.heads.map(({ cells }, row) => {
    const isOfAges = (index: number) => index === ageColumn && (isAgeHead(cells[index]!) || mentionsAge(cells[index]!));
    const filled = spanning.map(({ index }) => index).filter((index) => cells[index] && !isOfAges(index));
    const isCentred =
      filled[0]! > Math.max(...(tables[0] ?? [])) && tables.length % filled.length === 0 && filled.length > 1;
    const goesByOrder = standApart && tables.length > 1 && (filled.length === tables.length || isCentred);
    return tables.map((columns, table) => {
      const own = columns.flatMap((index) => cells[index] || []);
      if (own.length > 0 || (row === block.heads.length - 1 && row > 0)) return own;
      const inherited = goesByOrder
        ? filled[Math.floor((table * filled.length) / tables.length)]
        : filled.findLast((index) => index < columns[0]! && row < block.heads.length - 1);
      return inherited === undefined ? [] : [cells[inherited]!];
    });
  });
  return range(0, tables.length - 1).map((table) => byRow.map((row) => row[table]!));
}
