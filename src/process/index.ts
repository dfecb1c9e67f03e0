export type * as Bpmn from "./bpmn/index.js";
export { bpmn } from "./bpmn/mapper.js";
export { Jpdl3, jpdl3 } from "./jpdl3/index.js";
export { openDocument } from "./open-document.js";
