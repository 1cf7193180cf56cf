import "./node-20-polyfills.js";
import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { sum } from "../../collections.js";
import { messageOf } from "../../errors.js";
import { rowsOfPage, type WordBox } from "./page-rows.js";

// The entry of the worker that pdf.ts starts. Each file has a port, on which "next" asks for a page and "stop" ends it.

export interface PdfJob {
  readonly bytes: Uint8Array;
  readonly port: MessagePort;
}

/** A page, the reason why the file cannot be read, or undefined after the last page. */
export type PdfReply = { rows: string[]; characters: number; total: number } | { refusal: string } | undefined;

const parent = globalThis.process?.getBuiltinModule?.("worker_threads").parentPort;
if (parent) parent.on("message", serve);
else addEventListener("message", ({ data }) => serve(data));

function serve({ bytes, port }: PdfJob): void {
  const pages = pagesOf(bytes);
  port.onmessage = async ({ data }) => {
    if (data === "next") port.postMessage((await pages.next()).value);
    else await pages.return(undefined);
  };
}

async function* pagesOf(bytes: Uint8Array): AsyncGenerator<PdfReply, undefined> {
  // Outside the try, so that a fault in loading the library is not blamed on the file.
  await getResolvedPDFJS();
  try {
    const document = await getDocumentProxy(bytes, { verbosity: 0 });
    try {
      for (let number = 1; number <= document.numPages; number++) {
        const page = await document.getPage(number);
        const { items } = await page.getTextContent();
        page.cleanup();
        const printed = items.flatMap((item) => ("str" in item && item.str.trim() ? [item] : []));
        const rows = rowsOfPage(printed.map(boxOfItem)).map((row) => row.map(({ text }) => text).join(""));
        yield { rows, characters: sum(printed.map(({ str }) => str.length)), total: document.numPages };
      }
    } finally {
      await document.loadingTask.destroy();
    }
  } catch (error) {
    const isLocked = error instanceof Error && error.name === "PasswordException";
    yield {
      refusal: isLocked
        ? "this PDF needs a password. Save a copy without one."
        : `this PDF is damaged (${messageOf(error).replace(/\.$/, "")}).`,
    };
  }
}

/** Measured along and across the nearest upright direction of the type, since wide tables are printed sideways. */
function boxOfItem({ str, transform, width }: { str: string; transform: number[]; width: number }): WordBox {
  const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = transform;
  const [along, up] = Math.abs(a) >= Math.abs(b) ? [Math.sign(a), 0] : [0, Math.sign(b)];
  const left = x * along + y * up;
  const level = x * up - y * along;
  return { words: [{ text: str }], left, right: left + width, level, height: Math.hypot(c, d) || 1 };
}
