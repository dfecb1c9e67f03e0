import type { Mapper } from "../../factory/api.js";
import { createMapper } from "../../factory/mapper.js";
import { bpmnMapping } from "./mapping.js";
import type { Definitions } from "./model.generated.js";

/** BPMN 2.0 with its diagram interchange. The model is loaded on first use. */
export const bpmn: Mapper<Definitions> = /* @__PURE__ */ createMapper(bpmnMapping);
