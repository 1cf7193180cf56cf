import { joinFolders } from "../../publish/join.js";
import { counted } from "../../words.js";
import { holdingOutput, pruneOutput } from "../holding-output.js";
import { print } from "../terminal.js";

export async function run({ folders, out, prune }: { folders: string[]; out: string; prune?: boolean }): Promise<void> {
  const volumes = await holdingOutput(out, async (output) => {
    const names = await joinFolders(folders, output);
    if (prune) pruneOutput(output, names);
    return names.length;
  });
  print(`Joined ${counted(volumes, "volume")} from ${counted(folders.length, "folder")} into ${out}.`);
}
