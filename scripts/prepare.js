// Run by npm before packing, and on installing from a git URL: the program, and the library's types.
import { execSync } from "node:child_process";

await import("./ready.js");
execSync("tsc --emitDeclarationOnly", { stdio: ["ignore", 2, 2] });
