import { PropbindError } from "../../errors/propbind-error.js";
import { charsetNamed } from "../encoding/charset.js";
import { encodeFile } from "../encoding/encode.js";
import { type Doctype, IGNORE } from "../events.js";
import { Scanner } from "../scan/scanner.js";
import type { XmlComment, XmlInstruction } from "../tree.js";
import { checkWritable, inVersion, unwritable } from "./escape.js";
import { sendNodes } from "./sink.js";
import { type FormatOptions, XmlWriter } from "./writer.js";

/** What a document has beside its root element. */
export interface DocumentOptions extends FormatOptions {
  /** Comments and processing instructions, such as a stylesheet, to put before the root. */
  prolog?: readonly (XmlComment | XmlInstruction)[];
  doctype?: Omit<Doctype, "notations">;
  /** Default: "1.0". XML 1.1 can hold control characters. */
  version?: "1.0" | "1.1";
}

/** With an encoding, the result is bytes. A character that the encoding lacks becomes a reference. */
export interface EncodingOption {
  encoding: string;
}

function quoted(text: string): string {
  return text.includes('"') ? `'${text}'` : `"${text}"`;
}

function doctypeMarkup({ name, publicId, systemId, subset }: Omit<Doctype, "notations">): string {
  const ids = [publicId, systemId].flatMap((id) => (id === undefined ? [] : quoted(id)));
  const external = ids.length === 0 ? "" : ` ${publicId === undefined ? "SYSTEM" : "PUBLIC"} ${ids.join(" ")}`;
  const markup = checkWritable(`<!DOCTYPE ${name}${external}${subset === undefined ? "" : ` [${subset}]`}>`);
  // Reading it back proves that it is well-formed, and that no part has ended it early.
  let read: Doctype | undefined;
  try {
    const scanner = new Scanner(
      {
        ...IGNORE,
        doctype: (doctype) => {
          read = doctype;
        },
      },
      {},
      { locate: () => ({}) },
    );
    scanner.end(`${markup}<_/>`);
  } catch (error) {
    if (!(error instanceof PropbindError)) throw error;
    unwritable(`The DOCTYPE is not well-formed. ${error.reason}`);
  }
  const isSame = read?.name === name && read.systemId === systemId && read.subset === subset;
  return isSame ? markup : unwritable("The DOCTYPE would not be read as it is given.");
}

/** A writer that has written all that comes before the root. */
export function startDocument(options: DocumentOptions & Partial<EncodingOption>): XmlWriter {
  const writer = new XmlWriter(options);
  sendNodes(writer, options.prolog ?? []);
  if (options.doctype) writer.markup(doctypeMarkup(options.doctype));
  return writer;
}

/** A whole document, whose root `sendRoot` writes. */
export function writeDocument(
  options: DocumentOptions & Partial<EncodingOption>,
  sendRoot: (writer: XmlWriter) => void,
): string | Uint8Array {
  const { encoding, version, declaration } = options;
  const charset = encoding === undefined ? undefined : charsetNamed(encoding);
  if (declaration === false && (version === "1.1" || (charset && charset.kind !== "unicode")))
    throw new PropbindError("invalid-argument", "This version or encoding needs the XML declaration.");
  const text = inVersion(version, () => {
    const writer = startDocument(options);
    sendRoot(writer);
    return writer.finish();
  });
  return charset ? encodeFile(text, charset) : text;
}
