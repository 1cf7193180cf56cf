import { InputError, quote, unknownName } from "../errors.js";
import { hasUnitSign, readFigures } from "../load/lexicon/figures.js";
import { COLUMN_KINDS, type ColumnKind, isCountKind } from "../load/lexicon/heads.js";
import { dividedBy, type FunctionOfAge } from "../load/life-table/judge/identities.js";
import { kindByShape } from "../load/life-table/judge/shape.js";
import type { RawColumn, RawRow } from "../load/life-table/raw-table.js";
import { slug } from "../load/text/slug.js";
import { remedy, SelectorQuestion } from "./questions.js";
import type { Selectors } from "./selectors.js";

export interface ReadColumn
  extends FunctionOfAge,
    Pick<RawColumn, "head" | "inferredFrom" | "onlyChecks" | "refutedPer"> {
  /** Its place among each row's cells. */
  readonly index: number;
  readonly per: number;
}

/** Reads each column's figures as fractions or counts. The user's `kind` and `per` overrule the file. */
export function readColumns(raw: readonly RawColumn[], rows: readonly RawRow[], selectors: Selectors): ReadColumn[] {
  const askedPer = selectors.number("per");
  if (askedPer !== undefined && !(askedPer > 0)) throw new InputError("the selector per must be above 0.");
  const scaled = raw.find(({ scalingFactor }) => scalingFactor !== undefined)?.scalingFactor;
  if (scaled !== undefined && askedPer === undefined)
    throw remedy(
      `the values have a scaling factor of ${quote(scaled)}.`,
      "If they are per 1,000",
      selectors.with({ per: "1000" }),
    );
  const askedKind = kindAskedFor(selectors);
  const isAlone = raw.filter(({ kind, onlyChecks }) => kind !== "ex" && !onlyChecks).length === 1;
  return raw.flatMap((column, index) => {
    if (column.kind === "ex") return [];
    const cells = rows.map((row) => row.cells[index]!);
    const asked = isAlone && !column.onlyChecks ? askedKind : undefined;
    const kind = asked ?? column.kind ?? kindByShape(readFigures(cells, undefined), askedPer ?? column.per);
    if (!kind) {
      throw new InputError(
        `no head says what the figures are, and their shape does not tell. Add the selector kind, as one of ${COLUMN_KINDS.join(", ")}, and per for rates that are not fractions.`,
        "no-table-found",
      );
    }
    const givenPer = (column.onlyChecks ? undefined : askedPer) ?? column.per ?? 1;
    const per = isCountKind(kind) || cells.some(hasUnitSign) ? 1 : givenPer;
    const inferredFrom = asked ? undefined : column.kind ? column.inferredFrom : "shape";
    const refutedPer = askedPer === undefined ? column.refutedPer : undefined;
    return { ...column, ...dividedBy(readFigures(cells, kind), per), index, kind, per, inferredFrom, refutedPer };
  });
}

function kindAskedFor(selectors: Selectors): ColumnKind | undefined {
  const asked = selectors.get("kind");
  if (asked === undefined) return undefined;
  const kind = COLUMN_KINDS.find((known) => known === slug(asked).replace("-", "") || known === `${asked}x`);
  if (!kind) throw unknownName("kind", asked, COLUMN_KINDS);
  return kind;
}

/** Publishers give the force of mortality at exact ages or for whole years of age, and the two are half a year apart. */
export function whichForce({ head }: ReadColumn, selectors: Selectors): SelectorQuestion {
  const fault = `the figures under ${quote(head)} are forces of mortality, and nothing says at which ages.`;
  return new SelectorQuestion(fault, "choice", [
    { selectors: selectors.with({ kind: "mux" }), note: "each is the force at an exact age" },
    { selectors: selectors.with({ kind: "mx" }), note: "each is the mean force until the next age" },
  ]);
}
