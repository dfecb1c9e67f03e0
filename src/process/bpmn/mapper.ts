import type { Mapper, Sparse } from "../../factory/index.js";
import { createMapper } from "../../factory/internal.js";
import { bpmnMapping } from "./mapping.js";
import type { $Defaulted, Definitions } from "./model.generated.js";

/** BPMN 2.0 with its diagram interchange. The model is loaded on first use. */
export const bpmn: Mapper<Definitions, Sparse<Definitions, $Defaulted>> = /* @__PURE__ */ createMapper(
  bpmnMapping,
  "bpmn",
);
