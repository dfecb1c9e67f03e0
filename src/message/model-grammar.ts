// The models of a message stand after its values, each as its own XML. A value points to one, or to an object in one:
//
//   <entry name="task"><ref model="0" path="nodes[2]"/></entry>
//   ...
//   <model mapper="1x2y3z" type="jpdl3.ProcessDefinition"><![CDATA[<process-definition>...]]></model>

import { type Field, x } from "../factory/index.js";
import type { ModelText } from "../wire/models/model-text.js";
import { anyString, NamedValue } from "./value-grammar.js";

/** A property that a model's XML cannot hold: a reference to an object outside it, or one that its mapping lacks. */
export interface ModelLink extends NamedValue {
  /** The path of the object that has the property. */
  path: string;
}

export interface ModelEntry extends Omit<ModelText, "xml"> {
  /** The XML, unless it is in `bytes`. */
  text?: string;
  /** Whether each line of `text` ends with CR LF, which a CDATA section cannot hold. */
  crlf?: boolean;
  /** A document that is in another encoding than UTF-8. */
  bytes?: Uint8Array;
  links: ModelLink[];
}

const Link = NamedValue.extend({ path: x.attribute(anyString).default("") });

const Model = x.object({
  isDocument: x.attribute("document", x.boolean),
  ...x.attributes("class mapper type route property", anyString),
  declares: x.attribute(x.tokens()),
  crlf: x.attribute(x.boolean),
  text: x.element("xml", x.codec({ ...anyString, cdata: true })),
  bytes: x.element(x.base64),
  links: x.list("link", Link),
});

export const models = x.list("model", Model) as unknown as Field<ModelEntry[], "always">;

export function toEntry({ xml, ...hints }: ModelText, links: ModelLink[]): ModelEntry {
  if (typeof xml !== "string") return { ...hints, bytes: xml, links };
  const crlf = xml.includes("\r\n") && !/(?<!\r)\n/.test(xml);
  return crlf ? { ...hints, crlf, text: xml.replaceAll("\r\n", "\n"), links } : { ...hints, text: xml, links };
}

export function fromEntry({ text = "", crlf, bytes, links: _links, ...hints }: ModelEntry): ModelText {
  return { ...hints, xml: bytes ?? (crlf ? text.replaceAll("\n", "\r\n") : text) };
}
