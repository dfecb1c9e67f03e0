export { findPath, getPath, setPath } from "./path.js";
export { type PathStep, parsePath } from "./path-syntax.js";
