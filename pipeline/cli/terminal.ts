import { fstatSync, writeFileSync } from "node:fs";
import { errorCode, InputError, messageOf } from "../errors.js";
import { lackOfRoom, whyNotWritten } from "../publish/write-failures.js";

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
  tell(`error: ${subject ? `${subject}: ` : ""}${lackOfRoom(error) ?? messageOf(error)}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.couldNotFinish;
}

/** Reports a failure that does not end the command. The exit status is that of the gravest. */
export function fail(error: unknown, subject?: string): void {
  raiseExitStatus(reportFailure(error, subject));
}

function raiseExitStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

/** Has the command fail if any of its output is lost, whoever writes it. */
export function failOnLostOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    // Node writes to a file once, and does not notice when a filling disk takes only part.
    if (fstatSync(stream.fd).isFile()) {
      stream._write = (chunk: Buffer, _encoding, done) => {
        let failure: Error | undefined;
        try {
          writeFileSync(stream.fd, chunk);
        } catch (error) {
          failure = error as Error;
        }
        done(failure);
      };
    }
    let isReported = false;
    stream.on("error", (error) => {
      // A reader such as `head` may close the pipe early. That is no fault, and must not cut a build short.
      if (isReported || errorCode(error) === "EPIPE") return;
      isReported = true;
      if (stream === process.stdout) tell(`error: standard output is incomplete: ${whyNotWritten(error)}`);
      // At the very end, since the command may yet set a status of its own.
      process.on("exit", () => raiseExitStatus(EXIT.couldNotFinish));
    });
  }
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
