import { sum } from "../../collections.js";
import { InputError, unknownName } from "../../errors.js";
import { listed } from "../../words.js";
import { slug } from "../text/slug.js";
import { type Figures, readFigures } from "./figures.js";
import { COLUMN_KINDS, type ColumnKind, type RawColumn, type RawRow } from "./raw-table.js";
import type { Selectors } from "./selectors.js";

export interface Column extends Figures {
  readonly kind: ColumnKind;
  readonly per: number;
  readonly cells: readonly string[];
  readonly inferred: boolean;
}

export const symbolOf = (kind: ColumnKind) => `${kind[0]}(x)`;

/** Reads each column's figures as fractions or counts, and settles the kind of any that has no head. */
export function readColumns(raw: readonly RawColumn[], rows: readonly RawRow[], selectors: Selectors): Column[] {
  const askedKind = kindAskedFor(selectors);
  const askedPer = selectors.number("per");
  if (askedPer !== undefined && !(askedPer > 0)) throw new InputError("the selector per must be above 0.");
  const columns: Column[] = [];
  for (const [index, column] of raw.entries()) {
    const cells = rows.map((row) => row.cells[index]!);
    const stated = (raw.length === 1 ? askedKind : undefined) ?? column.kind;
    const kind = stated ?? inferKind(readFigures(cells, undefined), columns.at(-1), askedPer ?? column.per);
    if (!kind || columns.some((other) => other.kind === kind)) {
      const cure = selectors.pasteable(raw.length > 1 ? "column=2,kind=lx" : "kind=qx");
      throw new InputError(
        `no head says what the figures are, and their shape does not tell. Say so (${COLUMN_KINDS.join(", ")}; per=1000 for rates per thousand), as in ${cure}`,
      );
    }
    const { values, unit } = readFigures(cells, kind);
    const carriesItsOwnSign = cells.some((cell) => /[%‰]$/.test(cell));
    const per = kind === "lx" || kind === "dx" || carriesItsOwnSign ? 1 : (askedPer ?? column.per ?? 1);
    columns.push({
      kind,
      per,
      cells,
      inferred: !stated,
      unit: unit / per,
      values: values.map((value) => value && value / per),
    });
  }
  return columns;
}

function kindAskedFor(selectors: Selectors): ColumnKind | undefined {
  const asked = selectors.get("kind");
  if (asked === undefined) return undefined;
  const kind = COLUMN_KINDS.find((known) => known === slug(asked).replace("-", "") || known[0] === asked);
  if (!kind) throw unknownName("kind", asked, COLUMN_KINDS);
  return kind;
}

/** Only shapes that nothing else has. A misprint or two must not hide the shape, or it could not be reported. */
function inferKind({ values }: Figures, before: Column | undefined, per = 1): ColumnKind | undefined {
  const known = values.filter((value): value is number => Number.isFinite(value));
  const mostly = (test: (value: number, index: number) => boolean) => known.filter(test).length >= 0.8 * known.length;
  const [first = 0, last = 0] = [known[0], known.at(-1)];
  if (
    before?.kind === "lx" &&
    mostly((value, index) => value === before.values[index]! - (before.values[index + 1] ?? 0))
  )
    return "dx";
  const falls = last < first && mostly((value, index) => index === 0 || value <= known[index - 1]!);
  // An expectation of life falls too, but from under 100 and never from a whole number.
  if (falls && (first >= 100 || first === 1 || known.every(Number.isInteger))) return "lx";
  const rises = Math.max(...known.slice(known.length >> 1)) > known[known.length >> 2]! && first < 0.6 * per;
  return rises && mostly((value) => value >= 0 && value <= per) ? "qx" : undefined;
}

/** The death rate that a column implies on each row, and how far its rounding leaves that in doubt. */
function impliedRates({ kind, values, unit }: Column): ({ rate: number; doubt: number } | undefined)[] {
  return values.map((value, index) => {
    if (value === undefined || Number.isNaN(value)) return undefined;
    if (kind === "qx" || kind === "px") return { rate: kind === "qx" ? value : 1 - value, doubt: unit };
    // The passage from m to q rests on a supposition about when in the year people die.
    if (kind === "mx") return { rate: value / (1 + value / 2), doubt: unit + value * value };
    const living = kind === "lx" ? value : sum(values.slice(index).map((dying) => dying ?? 0));
    const next = kind === "lx" ? values[index + 1] : living - value;
    return living > 0 && next !== undefined ? { rate: 1 - next / living, doubt: (2 * unit) / living } : undefined;
  });
}

/** The column that fixes the death rates most closely. */
export function mostPrecise(columns: readonly Column[], abridged: boolean): Column {
  const living = columns.find(({ kind }) => kind === "lx");
  const rates = COLUMN_KINDS.slice(0, 2).flatMap((kind) => columns.filter((column) => column.kind === kind));
  // Where the rates follow from l(x) to their last place, l(x) is the original and the rates are rounded from it.
  if (living && (abridged || rates.every((column) => followsFrom(column, living)))) return living;
  const doubtOf = (column: Column) =>
    sum(
      impliedRates(column)
        .slice(0, -1)
        .map((implied) => implied?.doubt ?? 1),
    );
  const [best] = [...rates, ...(living ? [living] : [])].sort((a, b) => doubtOf(a) - doubtOf(b));
  return best ?? columns.find(({ kind }) => kind === "mx") ?? columns[0]!;
}

function followsFrom(rates: Column, living: Column): boolean {
  const fromLiving = impliedRates(living);
  return impliedRates(rates).every((implied, index) => {
    const other = fromLiving[index];
    if (!implied || index === fromLiving.length - 1 || (!other && implied.rate === 1)) return true;
    return other !== undefined && Math.abs(other.rate - implied.rate) <= implied.doubt * 0.501 + 1e-15;
  });
}

/** A warning for each other column that the chosen one contradicts by more than rounding. */
export function crossCheck(
  chosen: Column,
  columns: readonly Column[],
  rows: readonly RawRow[],
  abridged: boolean,
): string[] {
  const ours = impliedRates(chosen);
  let alive = 1;
  const survivors = ours.map((implied) => {
    const atStart = alive;
    alive *= 1 - (implied?.rate ?? 0);
    return atStart;
  });
  const living = columns.find(({ kind }) => kind === "lx");
  return columns
    .filter((other) => other !== chosen && !(abridged && other.kind === "mx"))
    .flatMap((other) => {
      // A column of deaths that stops before the last of the living cannot give rates alone.
      const livingAt = (index: number) =>
        living?.values[index] ?? (survivors[index]! * other.values[0]!) / ours[0]!.rate;
      const theirs =
        other.kind === "dx"
          ? other.values.map((dying, index) =>
              dying === undefined
                ? undefined
                : { rate: dying / livingAt(index), doubt: (2 * other.unit) / livingAt(index) + (living ? 0 : 0.01) },
            )
          : impliedRates(other);
      const conflicts = rows.filter((row, index) => {
        const [a, b] = [ours[index], theirs[index]];
        return (
          !row.open &&
          (Number.isNaN(other.values[index]) ||
            (a && b && a.rate < 1 && Math.abs(a.rate - b.rate) > a.doubt + b.doubt + 1e-12))
        );
      });
      if (conflicts.length === 0) return [];
      const where = conflicts.slice(0, 3).map(({ age, place }) => `age ${age} (${place})`);
      const more = conflicts.length > 3 ? [`${conflicts.length - 3} more`] : [];
      return [
        `${symbolOf(other.kind)} disagrees with ${symbolOf(chosen.kind)}, which was taken, at ${listed([...where, ...more])}.`,
      ];
    });
}
