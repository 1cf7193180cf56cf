import { joinFolders } from "../../publish/join.js";
import { counted } from "../../words.js";
import { holdingOutput } from "../holding-output.js";
import { print } from "../terminal.js";

export async function run({ folders, out }: { folders: string[]; out: string }): Promise<void> {
  const volumes = await holdingOutput(out, (output) => joinFolders(folders, output));
  print(`Joined ${counted(volumes, "volume")} from ${counted(folders.length, "folder")} into ${out}.`);
}
