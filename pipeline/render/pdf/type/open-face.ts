import { create, type Font as FontFile } from "fontkit";
import type { FaceName } from "../../../../templates/faces.js";
import { remembered } from "../../../collections.js";
import { faceBytes } from "./face-files.js";

const openFaces = new Map<FaceName, FontFile>();

export function openFace(face: FaceName): FontFile {
  return remembered(openFaces, face, () => create(faceBytes(face)) as FontFile);
}
