import { pascalCase } from "../errors/wording.js";
import type { Codec } from "../factory/index.js";
import { type FieldDefinition, valueField } from "../factory/internal.js";
import { FROM_MAPPING, type PropertyDescriptor, sourced } from "./descriptor.js";

const EDITORS = new Map([
  ["boolean", "BooleanEditor"],
  ["integer", "IntegerEditor"],
  ["bigint", "IntegerEditor"],
  ["number", "NumberEditor"],
  ["decimal", "NumberEditor"],
  ["color", "ColorEditor"],
]);

/** "actorId", "actor-id" and "demo.ActorId" all become "Actor id". */
export function labelOf(name: string): string {
  const words = name
    .replace(/.*[.:]/, "")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .split(/[\s_-]+/);
  return pascalCase(
    words
      .map((word) => (/^[A-Z]{2}/.test(word) ? word : word.toLowerCase()))
      .join(" ")
      .trim(),
  );
}

/** Whether a line break stays one in a value, as it does not in a token or an id. */
function keepsLineBreaks(codec: Codec): boolean {
  try {
    return codec.name === "string" && codec.parse("a\nb") === "a\nb" && codec.check?.("a\nb", "a\nb") === undefined;
  } catch {
    return false;
  }
}

function codecEditor(codec: Codec, isText: boolean): [editor: string, param: string | null] {
  if (codec.choices)
    return ["SelectionEditor", codec.choices.map((choice) => `selection="${codec.format(choice)}"`).join(" ")];
  return [
    EDITORS.get(codec.name) ?? (isText && keepsLineBreaks(codec) ? "MultiLineStringEditor" : "StringEditor"),
    null,
  ];
}

/** What a mapping tells of a property. */
export function deriveProperty(property: string, definition: FieldDefinition): PropertyDescriptor {
  const { kind, type, key, required = false, help = null } = valueField(definition);
  const isCollection =
    kind === "list" ||
    kind === "map" ||
    kind === "mixed" ||
    kind === "anyAttributes" ||
    (type?.kind === "reference" && type.many);
  let [editor, editorParam]: [string | null, string | null] = [null, null];
  if (type?.kind === "codec") [editor, editorParam] = codecEditor(type, kind === "text" && !key);
  if (type?.kind === "reference") editor = "ReferenceEditor";
  const typeName = (type?.kind === "object" ? type.name : undefined) ?? null;
  const collection = {
    typeClass: typeName,
    addEnabled: true,
    deleteEnabled: true,
    reorderEnabled: kind !== "map" && kind !== "anyAttributes",
  };
  const fields = {
    name: pascalCase(property),
    displayName: labelOf(property),
    description: help,
    group: null,
    required,
    readOnly: false,
    expanded: false,
  };
  return sourced(
    {
      ...fields,
      editor,
      editorParam,
      validator: null,
      complexPropertyType: isCollection ? null : typeName,
      collection: isCollection ? collection : null,
    },
    FROM_MAPPING,
  );
}
