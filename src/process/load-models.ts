// The large, generated models. Bundlers get this module, and drop what a program does not use. Node.js gets
// `node/load-models.ts` in its place, by "#load-models" in package.json, and loads each model when it is first needed.

import type { Mapper } from "../factory/index.js";
import bpmn from "./bpmn/model.generated.js";

export const loadBpmn = (): Mapper => bpmn;
