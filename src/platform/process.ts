// "#process-libraries" for bundlers, which drop what a program does not use.

import { Inflate, Zip, ZipDeflate, ZipPassThrough } from "fflate";
import type { Mapper } from "../factory/index.js";
import bpmn from "../process/bpmn/model.generated.js";

export const loadBpmn = (): Mapper => bpmn;
export const loadZip = () => ({ Inflate, Zip, ZipDeflate, ZipPassThrough });
