export { VariableMapping } from "./variable-mapping.js";
