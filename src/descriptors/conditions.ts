// The conditions `visible-if` and `enabled-if`, as in <property name="Proxy" visible-if="proxied and port != 80"/>.

import { reasonOf } from "../errors/propbind-error.js";
import { nearMisses, quote } from "../errors/wording.js";
import { type Lookup, parseExpression } from "../iterators/expression.js";
import { isCollection, sizeOf } from "../iterators/members.js";
import { type Behaviour, propertyKey } from "./descriptor.js";

/** The fields that hold a condition, each with its name in a file. */
const ATTRIBUTES = { visibleIf: "visible-if", enabledIf: "enabled-if" } as const;

export type ConditionField = keyof typeof ATTRIBUTES;

export const CONDITION_FIELDS = Object.keys(ATTRIBUTES) as ConditionField[];

/** An object of a choice or of variants has these beside its properties. */
const TAGS = ["$element", "$type"];

interface Parsed {
  names: Set<string>;
  evaluate?(lookUp: Lookup): unknown;
  /** Why it could not be parsed. */
  reason?: string;
}

const parsedByProperty = new WeakMap<Behaviour, Partial<Record<ConditionField, Parsed>>>();

/** Whatever is absent, empty, zero or false is false. So is the text "false", which an untyped attribute has. */
function holds(value: unknown): boolean {
  if (isCollection(value)) return sizeOf(value) > 0;
  return Boolean(value) && value !== "false";
}

function parse(text: string): Parsed {
  const names = new Set<string>();
  try {
    return { names, evaluate: parseExpression(text, names, holds) };
  } catch (error) {
    return { names, reason: `${reasonOf(error)}.` };
  }
}

function parsed(property: Behaviour, field: ConditionField): Parsed {
  const conditions = parsedByProperty.get(property) ?? {};
  parsedByProperty.set(property, conditions);
  conditions[field] ??= parse(property[field] ?? "true");
  return conditions[field];
}

function describeFault(property: Behaviour, field: ConditionField, reason: string): string {
  return `${ATTRIBUTES[field]}=${quote(property[field] ?? "")} is wrong: ${reason}`;
}

/** Says what is wrong with a condition, whatever the object. `known` are the properties of the type, where that is sure. */
export function conditionFault(
  property: Behaviour,
  field: ConditionField,
  known?: readonly string[],
): string | undefined {
  if (property[field] === undefined) return undefined;
  const { names, reason } = parsed(property, field);
  if (reason !== undefined) return describeFault(property, field, reason);
  const unknown = known && [...names].find((name) => ![...known, ...TAGS].includes(propertyKey(name, known)));
  if (!known || unknown === undefined) return undefined;
  return describeFault(property, field, `There is no property ${quote(unknown)}.${nearMisses(unknown, known)}`);
}

/** Whether a condition holds for an object with the properties `known`. For one that is wrong, it says why instead. */
export function testCondition(
  property: Behaviour,
  field: ConditionField,
  known: readonly string[],
  valueOfProperty: Lookup,
): boolean | string {
  if (property[field] === undefined) return true;
  const fault = conditionFault(property, field, known);
  try {
    return fault ?? holds(parsed(property, field).evaluate?.((name) => valueOfProperty(propertyKey(name, known))));
  } catch (error) {
    return describeFault(property, field, reasonOf(error));
  }
}
