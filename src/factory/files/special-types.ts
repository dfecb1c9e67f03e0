// The elements of JCommon's documents that no `<object>` describes: lists, `<objectRef>`, and those of unmapped classes.

import type { ErrorCode } from "../../errors/codes.js";
import { PropbindError } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import { getOwn } from "../../xmlio/own-property.js";
import { typed } from "../codecs/typed.js";
import * as x from "../mapping/builder/x.js";
import type { Choice, ElementType, Manual, NullElement, StandIn, Wrapper } from "../mapping/model.js";

/** Java's list classes, and the `type` that JCommon writes for each. */
export const LIST_TYPES = new Map(
  Object.entries({
    List: "array-list",
    Collection: "array-list",
    ArrayList: "array-list",
    LinkedList: "linked-list",
    Vector: "vector",
    Stack: "stack",
  }).map(([name, type]) => [`java.util.${name}`, type]),
);

/**
 * `<items type="array-list"><object …/><null/></items>`. JCommon writes `type` only where the declared class is an
 * interface. `selector` is the attribute of the multiplex that has chosen the class.
 */
export function listType(name: string, selector: string | undefined, itemType: () => ElementType): Wrapper {
  const members = () => ({ object: itemType(), null: typed<NullElement>({ kind: "null" }) });
  const value = x.list(typed<Choice>({ kind: "choice", members, untagged: true, otherwise: "object" }));
  if (selector === "type") return typed<Wrapper>({ kind: "wrapper", fields: () => ({ value }) });
  const type = x.attribute(x.enum([...new Set(LIST_TYPES.values())]));
  const initial = /\.(List|Collection)$/.test(name) ? { type: "array-list" } : undefined;
  return typed<Wrapper>({ kind: "wrapper", fields: () => ({ type, value }), initial });
}

/** Stands for a class that nothing maps. That is a fault only of a document that has such an element, which is kept. */
export function unmappedType(code: ErrorCode, reason: () => string): Manual {
  const refuse = (): never => {
    throw new PropbindError(code, reason());
  };
  return x.manual({ read: refuse, write: refuse });
}

/** `<objectRef property="font" source="heading"/>` gives a property the object that the program supplies as "heading". */
export function objectRef(property: string, objects: Readonly<Record<string, object>>): StandIn {
  const names = Object.keys(objects);
  const type = x.manual<unknown>({
    read({ attributes: { source = "" } }) {
      const reason = (): string => `The option objects has no ${quote(source)}.${alternatives(source, names)}`;
      const object = getOwn(objects, source);
      if (object === undefined) throw new PropbindError("dangling-reference", reason());
      return object;
    },
    write: (value) => ({ attributes: { source: names.find((name) => objects[name] === value) as string, property } }),
  });
  return { name: "objectRef", attribute: "property", type, values: new Set(Object.values(objects)) };
}
