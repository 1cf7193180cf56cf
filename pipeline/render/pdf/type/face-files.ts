import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FACES, type FaceName } from "../../../../templates/faces.js";
import { remembered } from "../../../collections.js";

const files = new Map<FaceName, Buffer>();

export function facePath(face: FaceName): string {
  return createRequire(import.meta.url).resolve(FACES[face].module);
}

export function faceBytes(face: FaceName): Buffer {
  return remembered(files, face, () => readFileSync(facePath(face)));
}
