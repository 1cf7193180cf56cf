import yargs, { type Argv } from "yargs";
import { InputError, messageOf } from "../errors.js";
import { packageVersion } from "../package-files.js";
import { COMMANDS } from "./commands.js";

const EXIT_STATUS = "Exit status: 0 done; 1 a check failed; 2 bad input or usage; 3 the work could not be finished.";

export function commandLine(words: readonly string[]): Argv {
  const parser = yargs(withNegativeValuesAttached(words))
    .scriptName("annuity-tables")
    .locale("en")
    .parserConfiguration({
      "parse-positional-numbers": false,
      "dot-notation": false,
      "boolean-negation": false,
      "camel-case-expansion": false,
    })
    .usage("$0 <command>\n\nLife annuity tables as CSVs and typeset books, after Price (1783) and Milne (1815).");
  for (const { usage, summary, positionals, options, examples, load } of COMMANDS) {
    const configure = (command: Argv) => {
      for (const [name, describe] of Object.entries(positionals))
        command.positional(name, { type: "string", describe });
      return command.options(options).example(examples.map(([line, purpose]) => [`$0 ${line}`, purpose]));
    };
    parser.command(usage, summary, configure, async (args) => (await load()).run(args as never));
  }
  return parser
    .example([
      ["$0 build milne", "Milne's volume, as a PDF and CSVs"],
      ["$0 value annuity-single --table carlisle --ages 40 --rate 5", "One figure"],
    ])
    .demandCommand(1, "Name a command.")
    .recommendCommands()
    .strict()
    .version(packageVersion())
    .alias("help", "h")
    .epilogue(EXIT_STATUS)
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .exitProcess(false)
    .fail((message, error) => {
      if (!message) throw error;
      const command = COMMANDS.find(({ usage }) => usage.split(" ")[0] === words[0]) ? `${words[0]} ` : "";
      throw new InputError(`${error ? messageOf(error) : message}\nRun "annuity-tables ${command}--help" for usage.`);
    });
}

/** The parser would take the "-1,0,1" of "--rates -1,0,1" for options. */
function withNegativeValuesAttached(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    if (/^-[\d.¼½¾]/.test(word) && /^--[a-z-]+$/.test(joined.at(-1) ?? "")) joined[joined.length - 1] += `=${word}`;
    else joined.push(word);
  }
  return joined;
}
