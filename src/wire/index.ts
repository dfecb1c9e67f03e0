export type { Container } from "./api.js";
export type { Binding, Builder } from "./binding.js";
export { type ContextOptions, WireContext } from "./context.js";
export type { WireEvent } from "./events.js";
export { parseWire, type Section, type WireDefinition, type WireOptions, WireParser } from "./parser.js";
export type { Definition } from "./value-syntax.js";
