import type { FieldDefinition } from "../../factory/internal.js";
import { any } from "../../factory/internal.js";
import { deriveProperty } from "../derive.js";
import type { PropertyDescriptor } from "../descriptor.js";

const FIELDS: [key: string, label: string, FieldDefinition][] = [
  ["name", "Tag", { kind: "attribute", required: true }],
  ["attributes", "Attributes", { kind: "anyAttributes" }],
  ["children", "Content", { kind: "mixed", type: any }],
];

/** What a free-form element has, described as if it were mapped. */
export function treeProperties(): { key: string; property: PropertyDescriptor; definition: FieldDefinition }[] {
  return FIELDS.map(([key, displayName, definition]) => ({
    key,
    property: { ...deriveProperty(key, definition), displayName, expanded: true },
    definition,
  }));
}
