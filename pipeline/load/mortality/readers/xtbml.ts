import { InputError } from "../../../errors.js";
import type { Reader } from "../raw-table.js";
import { societyTables } from "./society-tables.js";

/** The Society of Actuaries' XML. It claims all markup, so that a saved web page gets a clear refusal. */
export const xtbmlReader: Reader = {
  format: "XTbML",
  recognises: (file) => /^\s*<[?!a-z]/i.test(file.text().slice(0, 1000)),
  async read(source, selectors) {
    if (!/<(\w+:)?XTbML[\s>]/i.test(source.text())) {
      throw new InputError("this is a web page or other markup, not an XTbML table. Download the data file itself.");
    }
    const { parseXtbml } = await import("./parse-xtbml.js");
    return societyTables(parseXtbml(source.text()), selectors);
  },
};
