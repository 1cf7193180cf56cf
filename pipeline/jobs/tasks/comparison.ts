// A comparison makes garbage in proportion to its rows. On a worker, whose heap has limits, that is soon freed.

import { compareBuilds, type FileChange, type Move } from "../../diff/builds/compare-builds.js";

const MOVES_AT_A_TIME = 1000;

export type ChangeSummary = Omit<FileChange, "moves">;

let unread: Iterator<Move>[] = [];

export function startComparison(before: string, after: string): { compared: number; changes: ChangeSummary[] } {
  const { compared, changes } = compareBuilds(before, after);
  unread = changes.map(({ moves }) => moves()[Symbol.iterator]());
  return { compared, changes: changes.map(({ moves: _, ...summary }) => summary) };
}

/** The next moves of one change in this thread's comparison, as JSON with commas between. Empty after the last. */
export function nextMoves(change: number): string {
  const moves: Move[] = [];
  while (moves.length < MOVES_AT_A_TIME) {
    const { done, value } = unread[change]!.next();
    if (done) break;
    moves.push(value);
  }
  return JSON.stringify(moves).slice(1, -1);
}
