import { SaxesParser } from "saxes";
import { InputError, messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { emptyPart, type SocietyFile } from "./society-tables.js";

export function parseXtbml(xml: string): SocietyFile {
  const parser = new SaxesParser();
  const file: SocietyFile = { name: "", contentType: "", parts: [] };
  const open: { name: string; key?: string }[] = [];
  const blankLines = xml.slice(0, xml.indexOf("<")).split("\n").length - 1;
  const line = () => parser.line + blankLines;
  let text = "";
  const addText = (more: string) => {
    text += more;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", () => {
    throw new InputError(`line ${line()}: a DOCTYPE, which can declare entities, is not allowed. Remove it.`);
  });
  parser.on("opentag", (tag) => {
    const name = tag.name.replace(/^.*:/, "");
    if (open.push({ name, key: tag.attributes.t?.trim() }) > LIMITS.xmlDepth) {
      throw new InputError(
        `line ${line()}: the XML is nested deeper than the limit of ${LIMITS.xmlDepth}.`,
        "over-limit",
      );
    }
    if (name === "Table") file.parts.push(emptyPart());
    if (name === "AxisDef") file.parts.at(-1)?.axes.push(tag.attributes.id ?? "");
    text = "";
  });
  parser.on("closetag", () => {
    const part = file.parts.at(-1);
    const { name } = open.at(-1)!;
    if (name === "TableName") file.name = text.trim();
    if (name === "ContentType") file.contentType = text.trim();
    if (part && name === "TableDescription") part.description = text.trim();
    if (part && name === "ScalingFactor") part.scalingFactor = text.trim();
    if (name === "Y")
      part?.cells.push({ keys: open.flatMap(({ key }) => key ?? []), text: text.trim(), place: `line ${line()}` });
    open.pop();
  });
  try {
    parser.write(xml.trimStart()).close();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `line ${line()}: the XML is damaged (${messageOf(error)
        .replace(/^\d+:\d+: /, "")
        .slice(0, 100)}) Download it again.`,
    );
  }
  return file;
}
