export { Body, BYTES_LOCATION, DEFAULT_LOCATION } from "./body.js";
export type { MessageOptions } from "./encode.js";
export { type Header, Message } from "./message.js";
export { readMessage, writeMessage } from "./message-xml.js";
export { messageToVariables, type Scopes, variablesToMessage } from "./move-variables.js";
export type { VariableMapping } from "./variable-mapping.js";
