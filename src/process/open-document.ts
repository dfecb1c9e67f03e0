import { propFile } from "../descriptors/prop-file.js";
import type { Document, ReadOptions } from "../factory/index.js";
import { wireFiles } from "../wire/parser.js";
import type { Input } from "../xmlio/index.js";
import { bpmn } from "./bpmn/mapper.js";
import { esbConfig } from "./esb/index.js";
import { forms } from "./forms/index.js";
import { gpd } from "./gpd/index.js";
import { jpdl3 } from "./jpdl3/index.js";
import { jpdl4 } from "./jpdl4/index.js";
import { type Format, openAny } from "./open-any.js";

export const PROCESS_FORMATS: readonly Format[] = [
  { title: "jPDL 3", root: "process-definition", mapper: jpdl3 },
  { title: "jPDL 4", root: "process", namespace: /^$|jbpm/, mapper: jpdl4 },
  { title: "designer layout", root: "root-container", mapper: gpd },
  { title: "early designer layout", root: "process-diagram", mapper: gpd },
  { title: "task forms", root: "forms", mapper: forms },
  { title: "JBossESB", root: "jbossesb", mapper: esbConfig },
  { title: "BPMN 2.0", root: "definitions", namespace: /BPMN/i, mapper: bpmn },
  { title: "wire", root: "objects", mapper: wireFiles },
  { title: "jBPM configuration", root: "jbpm-configuration", mapper: wireFiles },
  { title: "Prop.xml", root: "object-descriptor", mapper: propFile },
];

/** Opens a file of any process format, told by its root element. `document.mapper` says which it was. */
export function openDocument(input: Input, options: ReadOptions = {}): Document {
  return openAny(input, PROCESS_FORMATS, options);
}
