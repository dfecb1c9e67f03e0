import type { XmlDocument, XmlElement } from "./tree.js";
import { sendNodes } from "./write/sink.js";
import { type FormatOptions, XmlWriter } from "./write/writer.js";

/**
 * Writes a plain tree. The result is well-formed, or the call throws. Elements that hold no text are indented.
 * The DOCTYPE is not written: its entities and defaults are already in the tree.
 */
export function writeXml(tree: XmlDocument | XmlElement, options: FormatOptions = {}): string {
  const writer = new XmlWriter(options);
  sendNodes(writer, "root" in tree ? [...tree.prolog, tree.root, ...tree.epilog] : [tree], () => false);
  return writer.finish();
}
