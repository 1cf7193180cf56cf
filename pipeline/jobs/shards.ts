import { InputError, quote } from "../errors.js";
import { gridFigureCount, gridSections, type Volume } from "../volume.js";
import { byText } from "../words.js";

export interface Shard {
  /** Counted from 1. */
  readonly number: number;
  readonly of: number;
}

/** Setting a volume's prose costs about as much as writing this many figures. */
const FIXED_COST = 300_000;

export function parseShard(text: string): Shard {
  const [number = 0, of = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (number < 1 || number > of)
    throw new InputError(`--shard is ${quote(text)}. Give a number from 1, and the total, as in 2/8.`);
  return { number, of };
}

const costOf = (volume: Volume) => FIXED_COST + gridFigureCount(gridSections(volume));

export function costliestFirst(volumes: readonly Volume[]): Volume[] {
  return volumes.toSorted((a, b) => costOf(b) - costOf(a) || byText(a.name, b.name));
}

/** Deals each volume, costliest first, to the shard with least to do. Every machine comes to the same deal. */
export function volumesOfShard(volumes: readonly Volume[], { number, of }: Shard): Volume[] {
  const loads = Array<number>(of).fill(0);
  return costliestFirst(volumes).filter((volume) => {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += costOf(volume);
    return lightest === number - 1;
  });
}
