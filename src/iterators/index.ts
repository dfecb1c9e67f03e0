export { CascadeIterator, type CustomIterator, cascade, KEY, LEAF, VALUE } from "./cascade.js";
export { findPath, getPath, setPath } from "./path.js";
export { type PathStep, parsePath } from "./path-syntax.js";
