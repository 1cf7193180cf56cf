import { create, type Font as FontFile } from "fontkit";
import type { FaceName } from "../../../../templates/faces.js";
import { cached } from "../../../collections.js";
import { faceBytes } from "./face-files.js";

const openFaces = new Map<FaceName, FontFile>();

export function openFace(face: FaceName): FontFile {
  return cached(openFaces, face, () => create(faceBytes(face)) as FontFile);
}
