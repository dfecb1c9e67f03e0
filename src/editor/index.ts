import { defineSheetElement } from "./element/sheet-element.js";

defineSheetElement();

export { PropbindSheet } from "./element/sheet-element.js";
export type { ControlFactory, SheetSource } from "./element/source.js";
