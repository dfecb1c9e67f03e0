import type { XmlDocument, XmlElement } from "./tree.js";
import { type DocumentOptions, type EncodingOption, writeDocument } from "./write/document.js";
import { sendNodes } from "./write/sink.js";

/** Writes an untyped tree. The result is well-formed, or the call throws. Elements that hold no text are indented. */
export function writeXml(tree: XmlDocument | XmlElement, options: DocumentOptions & EncodingOption): Uint8Array;
export function writeXml(tree: XmlDocument | XmlElement, options?: DocumentOptions): string;
export function writeXml(tree: XmlDocument | XmlElement, options: DocumentOptions = {}): string | Uint8Array {
  const { root, epilog, prolog, doctype, version } = "root" in tree ? tree : ({ root: tree } as Partial<XmlDocument>);
  const own = { prolog, doctype, ...(options.declaration !== false && { version }) };
  return writeDocument({ ...own, ...options }, (writer) => sendNodes(writer, [root as XmlElement, ...(epilog ?? [])]));
}
