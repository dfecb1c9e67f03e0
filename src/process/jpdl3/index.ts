import { type Mapper, x } from "../../factory/index.js";
import { createMapper, type Mapping } from "../../factory/internal.js";
import { jpdlRules } from "../jpdl-rules.js";
import { ProcessDefinition } from "./model.js";

function jpdl3Mapping(): Mapping {
  return x.mapper("process-definition", ProcessDefinition, {
    namespace: [
      "urn:jbpm.org:jpdl-3.2",
      /^(urn:jbpm\.org:|http:\/\/jbpm\.org\/)jpdl-3\.\d$/,
      "http://jbpm.org/3/jpdl",
      "",
    ],
    rules: [jpdlRules],
  }).mapping;
}

/** jBPM's process language in the versions 3.0 to 3.3, and without a namespace. New documents are written as 3.2. */
export const jpdl3: Mapper<ProcessDefinition> = /* @__PURE__ */ createMapper(jpdl3Mapping, "jpdl3");

export * as Jpdl3 from "./model.js";
