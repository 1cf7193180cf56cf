// The only file that reaches below pdfkit's public interface. pdfmake's version is pinned for its sake, and the
// tests read finished books back.

export interface Reference {
  data: Record<string, unknown>;
  end(stream?: Uint8Array): void;
}

interface Internals {
  ref(data: object): Reference;
  read(size?: number): Buffer | null;
  info: object;
  page: { dictionary: Reference; content: Reference; fonts: Record<string, Reference> };
  _root: { data: { Pages: Reference; PageLabels?: object; PageMode?: string } };
  outline: Outline;
}

interface Outline extends Bookmark {
  children: Outline[];
  outlineData: { Count?: number };
}

export interface Bookmark {
  addItem(title: string, options: { pageNumber: number; fit: true }): Bookmark;
}

// The catalogue's Lang and DisplayDocTitle are keys of PDF 1.4. Asked for that version, pdfkit would add metadata that
// always has a date, so its header is replaced instead, by one of the same length.
const HEADER = "%PDF-1.4";

/** Adds raw pages to an open pdfkit document, and passes its bytes on as they are made. */
export class PdfObjects {
  private readonly internals: Internals;
  private readonly resources: Reference;
  private readonly writtenPage: { MediaBox: number[] };
  private readonly prosePages: Internals["page"][] = [];

  constructor(
    private readonly document: PDFKit.PDFDocument,
    size: readonly [number, number],
    private readonly write: (bytes: Buffer) => void,
  ) {
    this.internals = document as unknown as Internals;
    this.resources = this.internals.ref({});
    this.writtenPage = { MediaBox: [0, 0, ...size] };
    this.internals.read(HEADER.length);
    write(Buffer.from(HEADER));
  }

  get outline(): Bookmark {
    return this.internals.outline;
  }

  /** pdfkit writes a primitive string as a name, and a boxed one as text. */
  text(value: string): object {
    return Object(value);
  }

  add(data: object, stream?: Uint8Array): Reference {
    const reference = this.internals.ref(data);
    reference.end(stream);
    return reference;
  }

  /** A page that is filled in later, so that links can point to it first. */
  reservePage(): Reference {
    return this.internals.ref({
      Type: "Page",
      Parent: this.internals._root.data.Pages,
      MediaBox: this.writtenPage.MediaBox,
      Resources: this.resources,
    });
  }

  fillPage(page: Reference, deflated: Uint8Array, annotations: readonly object[] = []): void {
    page.data.Contents = this.add({ Filter: "FlateDecode" }, deflated);
    if (annotations.length > 0) page.data.Annots = annotations.map((annotation) => this.add(annotation));
    page.end();
    // pdfkit keeps every page until the end, but needs no more of it than this.
    page.data = this.writtenPage;
  }

  prosePage(index: number): Reference {
    this.document.switchToPage(index);
    this.prosePages[index] = this.internals.page;
    return this.internals.page.dictionary;
  }

  /** Moves a page that pdfmake set across by `shift`, and draws `overlay` on it. */
  decorateProsePage(index: number, shift: number, overlay: Buffer): void {
    const { dictionary, content } = this.prosePages[index]!;
    dictionary.data.Contents = [
      this.add({}, Buffer.concat([overlay, Buffer.from(`q 1 0 0 1 ${shift} 0 cm\n`)])),
      content,
      this.add({}, Buffer.from("\nQ\n")),
    ];
  }

  /** The first `frontPages` are labelled in roman, and the rest from 1. */
  setPageOrder(pages: readonly Reference[], frontPages: number): void {
    const catalogue = this.internals._root.data;
    Object.assign(catalogue.Pages.data, { Kids: pages, Count: pages.length });
    Object.assign(catalogue, {
      PageLabels: { Nums: [0, { S: "r" }, frontPages, { S: "D" }] },
      PageMode: "UseOutlines",
    });
  }

  /** pdfkit insists on a date. This keeps it out of the document's information. */
  omitDate(): void {
    Object.defineProperty(this.internals.info, "CreationDate", { enumerable: false });
  }

  drain(): void {
    for (let bytes = this.internals.read(); bytes; bytes = this.internals.read()) this.write(bytes);
  }

  finish(fonts: Record<string, Reference>): void {
    this.resources.data.Font = fonts;
    this.resources.end();
    for (const page of this.prosePages) Object.assign(page.fonts, fonts);
    countBookmarks(this.internals.outline, 1);
    this.document.end();
    this.drain();
  }
}

/** Every parent must count its children, negatively if it is closed. pdfkit leaves that out. Only the root is open. */
function countBookmarks({ children, outlineData }: Outline, sign: 1 | -1): void {
  if (children.length > 0) outlineData.Count = sign * children.length;
  for (const child of children) countBookmarks(child, -1);
}
