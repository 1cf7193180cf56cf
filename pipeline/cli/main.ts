#!/usr/bin/env node
import { errorCode } from "../errors.js";
import { commandLine } from "./command-line.js";
import { EXIT, reportFailure } from "./terminal.js";

// A reader such as `head` may close the pipe early. That is no fault, and must not cut a build short.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") process.exitCode = EXIT.couldNotFinish;
  });
}

try {
  await commandLine(process.argv.slice(2)).parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
