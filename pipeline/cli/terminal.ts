import { errorCode, InputError, messageOf } from "../errors.js";

export const EXIT = { checkFailed: 1, badInput: 2, couldNotFinish: 3 } as const;

// Text from users' files must not reach a terminal as commands to it.
const harmless = (text: string) => text.replace(/[^\P{Cc}\n]/gu, " ");

/** A result. */
export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

/** Progress, a notice or an error. */
export function tell(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

export function notify(notices: Iterable<string>, subject?: string): void {
  for (const notice of notices) tell(`notice: ${subject ? `${subject}: ` : ""}${notice}`);
}

/** Shows the cause without a stack trace, and returns the exit status that it calls for. */
export function reportFailure(error: unknown, subject?: string): number {
  const message = messageOf(error);
  const isFull = errorCode(error) === "ENOSPC" || message.startsWith("ENOSPC");
  tell(
    `error: ${subject ? `${subject}: ` : ""}${isFull ? "the disk is full (no space left on device). Free some space, and run again." : message}`,
  );
  return error instanceof InputError ? EXIT.badInput : EXIT.couldNotFinish;
}

/** Rows of text in aligned columns. */
export function columns(rows: readonly (readonly string[])[], indent = "  "): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]!.length))) ?? [];
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, column) => cell.padEnd(widths[column]!))
          .join("  ")
          .trimEnd(),
    )
    .join("\n");
}
