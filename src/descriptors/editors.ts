import { boolean, double, integer } from "../factory/internal.js";
import { getOwn } from "../xmlio/own-property.js";

/** Converts between the text that a user types and a property's value. */
export interface Editor {
  /** What rows call it, for the UI to pick a control. Default: its name. */
  kind?: string;
  /** Throws to refuse. Without it, the mapping's codec converts. */
  parse?(text: string, params: Record<string, string>): unknown;
  format?(value: unknown, params: Record<string, string>): string;
}

export type Editors = Readonly<Record<string, Editor>>;

export const TEXT: Editor = { kind: "string" };

/** Their `parse` serves only properties that have no mapping. */
const BUILT_IN: [name: string, editor: Editor][] = [
  ["StringEditor", TEXT],
  ["MultiLineStringEditor", { kind: "multi-line" }],
  ["BooleanEditor", { kind: "boolean", parse: (text) => boolean.parse(text) }],
  ["IntegerEditor", { kind: "integer", parse: (text) => integer().parse(text) }],
  ["NumberEditor", { kind: "number", parse: (text) => double.parse(text) }],
  ["ColorEditor", { kind: "color" }],
  ["SelectionEditor", { kind: "selection" }],
  ["ReferenceEditor", { kind: "reference" }],
];

export const EDITOR_NAMES = BUILT_IN.map(([name]) => name);

/** An editor by its name, which may have a Java package before it. */
export function findEditor(name: string, own?: Editors): { editor: Editor; isOwn: boolean } | undefined {
  const short = name.replace(/.*\./, "");
  const custom = getOwn(own, name) ?? getOwn(own, short);
  if (custom) return { editor: { kind: short, ...custom }, isOwn: true };
  const editor = BUILT_IN.find(([full, { kind }]) => short === full || short === kind)?.[1];
  return editor && { editor, isOwn: false };
}
