import { loadBpmn } from "#process-libraries";
import { createMapper, type Mapper } from "../../factory/mapper.js";
import type { Definitions } from "./model.generated.js";

/** BPMN 2.0 with its diagram interchange. The model is loaded on first use. */
export const bpmn: Mapper<Definitions> = /* @__PURE__ */ createMapper(() => loadBpmn().mapping);
