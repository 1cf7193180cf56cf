import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FACES, type FaceName } from "../../../../templates/faces.js";
import { cached } from "../../../collections.js";

const files = new Map<FaceName, Buffer>();

export function facePath(face: FaceName): string {
  return createRequire(import.meta.url).resolve(FACES[face].module);
}

export function faceBytes(face: FaceName): Buffer {
  return cached(files, face, () => readFileSync(facePath(face)));
}
