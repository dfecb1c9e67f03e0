import { mappingError } from "./inheritance.js";
import type { FieldDefinition } from "./model.js";

type Kind = FieldDefinition["kind"];
type Modifier = Exclude<keyof FieldDefinition, "kind" | "name" | "type">;

const SINGLE: Kind[] = ["attribute", "element", "text"];
const COLLECTIONS: Kind[] = ["list", "map"];

/** The kinds of field on which each modifier has an effect. */
const APPLIES_TO: Record<Modifier, readonly Kind[]> = {
  required: [...SINGLE, ...COLLECTIONS, "mixed", "lookup"],
  nullable: ["element", ...COLLECTIONS, "mixed"],
  default: SINGLE,
  key: SINGLE,
  min: COLLECTIONS,
  max: COLLECTIONS,
  wrapper: COLLECTIONS,
  help: [...SINGLE, ...COLLECTIONS, "mixed", "lookup", "anyAttributes"],
  entry: ["map"],
  standIn: ["element"],
  declares: ["anyAttributes"],
  asSet: ["list"],
  asString: ["mixed"],
};

/** Refuses a modifier that would do nothing, as in `x.attribute().nullable()`. */
export function checkModifiers(definition: FieldDefinition): void {
  const { kind, type, key } = definition;
  for (const modifier in definition) {
    const value = definition[modifier as Modifier];
    const isSet = modifier === "default" ? value !== undefined : Boolean(value);
    if (isSet && APPLIES_TO[modifier as Modifier]?.includes(kind) === false)
      mappingError(`"${modifier}" does not apply to a field of the kind "${kind}".`);
  }
  if (key && type && type.kind !== "codec" && type.kind !== "reference")
    mappingError("Only a simple value can be a key.");
}
