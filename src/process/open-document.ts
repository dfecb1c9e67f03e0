import { propFile } from "../descriptors/prop-file.js";
import type { Document, ReadOptions } from "../factory/index.js";
import { type Format, openAny } from "../factory/open-any.js";
import type { Input } from "../xmlio/index.js";
import { bpmn } from "./bpmn/mapper.js";
import { jpdl3 } from "./jpdl3/index.js";

export const PROCESS_FORMATS: readonly Format[] = [
  { title: "jPDL 3", root: "process-definition", mapper: jpdl3 },
  { title: "BPMN 2.0", root: "definitions", namespace: /BPMN/i, mapper: bpmn },
  { title: "Prop.xml", root: "object-descriptor", mapper: propFile },
];

/** Opens a file of any process format, told by its root element. `document.mapper` says which it was. */
export function openDocument(input: Input, options: ReadOptions = {}): Document {
  return openAny(input, PROCESS_FORMATS, options);
}
