import { verifyFolder } from "../../publish/verify.js";
import { counted } from "../../words.js";
import { EXIT, print } from "../terminal.js";

export function run({ out, folder = out }: { out: string; folder?: string }): void {
  const { checked, faults } = verifyFolder(folder);
  for (const { fault, path } of faults) print(`${fault}: ${path}`);
  print(
    faults.length === 0
      ? `All ${counted(checked, "file")} match the manifest.`
      : `${faults.length} of ${counted(checked, "file")} failed the check.`,
  );
  if (faults.length > 0) process.exitCode = EXIT.checkFailed;
}
