import yargs, { type Argv } from "yargs";
import { InputError, messageOf, quote } from "../errors.js";
import { packageVersion } from "../package-files.js";
import { COMMANDS } from "./commands.js";

const EXIT_STATUS = "Exit status: 0 done; 1 a check failed; 2 bad input or usage; 3 the work could not be finished.";

export function commandLine(words: readonly string[]): Argv {
  const named = words.map((word) => COMMANDS.find(({ usage }) => usage.split(" ")[0] === word)).find(Boolean);
  const flags = COMMANDS.flatMap(({ options }) =>
    Object.keys(options).filter((name) => (named?.options[name] ?? options[name])?.type === "boolean"),
  );
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const options = words.slice(0, end).map((word) => withPlainTruth(word, [...flags, "help", "version"]));
  // The parser would drop whatever follows "--", and so run the command on its defaults.
  const operands = words.slice(end + 1).map((word) => (word.startsWith("-") ? `./${word}` : word));
  const parser = yargs([...withNegativeValuesAttached(options), ...operands])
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
    parser.command(usage, summary, configure, async (args) => {
      // The parser now lays out the help in case the command fails, which takes longer than a valuation.
      for (const name of Object.keys(options)) parser.hide(name);
      parser.wrap(null);
      await (await load()).run(args as never);
    });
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
      const command = named ? `${named.usage.split(" ")[0]} ` : "";
      throw new InputError(`${error ? messageOf(error) : message}\nRun "annuity-tables ${command}--help" for usage.`);
    });
}

/** The parser would take any value of a flag but "true" for false, so that --check=yes checked nothing. */
function withPlainTruth(word: string, flags: readonly string[]): string {
  const [, name = "", value = ""] = /^--([^=]+)=(.*)$/s.exec(word) ?? [];
  if (!flags.includes(name)) return word;
  if (/^(true|yes|y|on|1)$/i.test(value.trim())) return `--${name}=true`;
  if (/^(false|no|n|off|0)$/i.test(value.trim())) return `--${name}=false`;
  throw new InputError(`--${name} is ${quote(value)}. Give it alone, or as --${name}=yes or --${name}=no.`);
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
