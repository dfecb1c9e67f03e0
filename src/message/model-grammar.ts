// A model travels as its own XML, in a `<model>` or a `<document>`. These are numbered from 0 in the order in which they
// stand. A value points to one, or to an object in one:
//
//   <entry name="task"><ref model="0" path="nodes[2]"/></entry>
//   ...
//   <model mapper="jpdl3"><![CDATA[<process-definition>...]]></model>

import { type Field, x } from "../factory/index.js";
import type { ModelText } from "../wire/models/model-text.js";
import { anyString, NamedValue } from "./value-grammar.js";

/** A property that a model's XML cannot hold: a reference to an object outside it, or one that its mapping lacks. */
export interface ModelLink extends NamedValue {
  /** The path of the object that has the property. */
  path: string;
}

export interface ModelEntry extends Omit<ModelText, "xml" | "isDocument"> {
  $element: "model" | "document";
  /** The name of the entry in whose place it stands, if it does. */
  name?: string;
  /** The XML, unless it is in `bytes`. */
  text?: string;
  /** Whether each line of `text` ends with CR LF, which a CDATA section cannot hold. */
  crlf?: boolean;
  /** A document that is in another encoding than UTF-8. */
  bytes?: Uint8Array;
  links: ModelLink[];
}

const Link = NamedValue.extend({ path: x.attribute(anyString).default("") });

export const MODEL_FIELDS = {
  ...x.attributes("class mapper type route property", anyString),
  declares: x.attribute(x.tokens()),
  crlf: x.attribute(x.boolean),
  text: x.text(x.codec({ ...anyString, cdata: true })),
  bytes: x.element(x.base64),
  links: x.list("link", Link),
};

const Model = x.object(MODEL_FIELDS);

export const models = x.list(x.choice({ model: Model, document: Model })) as unknown as Field<ModelEntry[], "always">;

export function toEntry({ xml, isDocument, ...hints }: ModelText, links: ModelLink[]): ModelEntry {
  const entry: ModelEntry = { $element: isDocument ? "document" : "model", ...hints, links };
  if (typeof xml !== "string") return { ...entry, bytes: xml };
  const crlf = xml.includes("\r\n") && !/(?<!\r)\n/.test(xml);
  return crlf ? { ...entry, crlf, text: xml.replaceAll("\r\n", "\n") } : { ...entry, text: xml };
}

export function fromEntry(entry: ModelEntry): ModelText {
  const { $element, text = "", crlf, bytes, links: _links, name: _name, ...hints } = entry;
  const xml = bytes ?? (crlf ? text.replaceAll("\n", "\r\n") : text);
  return { ...hints, isDocument: $element === "document", xml };
}
