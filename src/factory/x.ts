export { mapper } from "./mapper.js";
export * from "./mapping/builder/x.js";
