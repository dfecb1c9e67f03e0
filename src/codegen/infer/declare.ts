// The second pass of inferring a mapping: from what the samples hold to declarations for the printer.

import { STRING } from "../../schema/mapping/built-ins.js";
import {
  call,
  constant,
  type Declaration,
  Declared,
  type Expression,
  type Member,
  method,
  optionsOf,
  type Value,
} from "../../schema/mapping/expression.js";
import { camelCase, Namer, plural, RESERVED_TYPE_NAMES, typeCase } from "../../schema/mapping/names.js";
import { arrayOf, literal } from "../../schema/mapping/type-text.js";
import { localOf } from "../../xmlio/namespaces.js";
import type { Shape, Survey, Use, Values } from "./survey.js";

export class Declarations {
  readonly all: Declaration[] = [];
  private readonly typeNames = new Map<string, string>();
  private readonly namer = new Namer(RESERVED_TYPE_NAMES);

  constructor(
    private readonly survey: Survey,
    private readonly guessesValues: boolean,
  ) {}

  /** The arguments of `x.mapper` before its options, and the type of the root. Declares all that it needs. */
  root(): { args: Expression[]; type: string } {
    const names = [...this.survey.roots];
    const roots = names.map((name): [string, Value] => [name, this.object(name)]);
    // The map grows while its types are declared.
    for (const [element, name] of this.typeNames)
      this.all.push({
        kind: "object",
        name,
        options: { name },
        members: this.members(this.survey.shapeOf(element)),
      });
    if (roots.length === 1) return { args: [names[0], roots[0][1].code], type: roots[0][1].type };
    const { code, type } = choiceOf(roots, []);
    return { args: [code], type };
  }

  private object(element: string): Value {
    const name =
      this.typeNames.get(element) ?? this.namer.take(typeCase(localOf(element)).replace(/^_/, "Type"), "Element");
    this.typeNames.set(element, name);
    return { code: new Declared(name), type: name, shape: "object" };
  }

  private simple({ kinds }: Values): Value {
    if (!this.guessesValues || kinds.size === 0 || kinds.has("string")) return STRING;
    if (kinds.has("boolean"))
      return kinds.size === 1 ? { code: constant("boolean"), type: "boolean", shape: "simple" } : STRING;
    return { code: constant(kinds.has("double") ? "double" : "int"), type: "number", shape: "simple" };
  }

  private valueOf(name: string, use: Use): Value {
    return use.isComplex ? this.object(name) : this.simple(use.values);
  }

  private members(shape: Shape): Member[] {
    // An optional property with the name of one that every object has would not compile.
    const namer = new Namer(Object.getOwnPropertyNames(Object.prototype));
    const members = [...shape.attributes].map(([name, values]) =>
      single("attribute", namer.take(wishOf(name, shape.attributes), "Attribute"), name, this.simple(values), false),
    );
    const uses = shape.order.map((name): [string, Use] => [name, shape.uses.get(name) as Use]);
    if (shape.isMixed) {
      const { code, type } = this.choice(uses);
      return [
        ...members,
        {
          property: namer.take("content"),
          code: call("mixed", code),
          type: `(string | XmlElement | ${type})[]`,
          optional: false,
        },
      ];
    }
    if (shape.hasText) {
      const value = this.simple(shape.text);
      members.push({
        property: namer.take("text"),
        code: call("text", codeOf(value)),
        type: value.type,
        optional: true,
      });
    }
    // The value of a pair belongs after its key, also where its name stands only once.
    const interleaves = (use: Use): boolean =>
      use.interleaves || [...use.predecessors].some((name) => shape.uses.get(name ?? "")?.startsPairs);
    const interleaved = uses.filter(([, use]) => interleaves(use));
    for (const [name, use] of uses) {
      if (!interleaves(use)) members.push(this.child(name, use, namer, wishOf(name, shape.uses)));
      else if (name === interleaved[0][0]) {
        const { code, type } = this.choice(interleaved);
        members.push({
          property: namer.take("items"),
          code: call("list", code),
          type: arrayOf(type),
          optional: false,
        });
      }
    }
    return members;
  }

  private choice(uses: [string, Use][]): Pick<Value, "code" | "type"> {
    return choiceOf(
      uses.map(([name, use]) => [name, this.valueOf(name, use)]),
      uses.filter(([, use]) => use.nullable).map(([name]) => name),
    );
  }

  private child(name: string, use: Use, namer: Namer, wish: string): Member {
    const wrapped = this.wrappedBy(name, use);
    if (wrapped) return list(namer.take(wish, "List"), wrapped[0], this.valueOf(...wrapped), wrapped[1].nullable, name);
    if (use.repeats) return list(namer.take(plural(wish), "List"), name, this.valueOf(name, use), use.nullable);
    return single("element", namer.take(wish, "Element"), name, this.valueOf(name, use), use.nullable);
  }

  /** The items, if an element is nothing but a wrapper: it has children of one name, which repeat or are named for it. */
  private wrappedBy(name: string, use: Use): [string, Use] | undefined {
    const { attributes, hasText, uses } = this.survey.shapeOf(name);
    const [only, other] = uses;
    if (!use.isComplex || use.repeats || use.nullable || attributes.size > 0 || hasText || !only || other)
      return undefined;
    return only[1].repeats || plural(localOf(only[0])) === localOf(name) ? only : undefined;
  }
}

/** The property for a name. Beside a `<link>`, that of `<atom:link>` is `atomLink`. */
function wishOf(name: string, siblings: ReadonlyMap<string, unknown>): string {
  const local = localOf(name);
  return camelCase(name !== local && siblings.has(local) ? name.replace(":", "-") : local);
}

/** A string is every field's default type. */
function codeOf(value: Value): Expression | undefined {
  return value === STRING ? undefined : value.code;
}

function single(
  builder: "attribute" | "element",
  property: string,
  name: string,
  value: Value,
  nullable: boolean,
): Member {
  const code = call(builder, name === property ? undefined : name, codeOf(value));
  return {
    property,
    code: nullable ? method(code, "nullable") : code,
    type: nullable ? `${value.type} | null` : value.type,
    optional: true,
  };
}

function list(property: string, name: string, value: Value, nullable: boolean, wrapper?: string): Member {
  const options = optionsOf({ wrapper, nullable });
  const code = call("list", name, options ? value.code : codeOf(value), options);
  return { property, code, type: arrayOf(nullable ? `${value.type} | null` : value.type), optional: false };
}

function choiceOf(members: [string, Value][], nullable: string[]): Pick<Value, "code" | "type"> {
  const entries = Object.fromEntries(members.map(([name, { code }]) => [name, code]));
  const options = optionsOf({ nullable: nullable.length > 0 && nullable });
  const types = members.map(([name, { type, shape }]) => {
    const orNull = nullable.includes(name) ? " | null" : "";
    return shape === "object"
      ? `({ $element: ${literal(name)} } & ${type})${orNull}`
      : `{ $element: ${literal(name)}; value: ${type}${orNull} }`;
  });
  return { code: call("choice", entries, options), type: types.join(" | ") };
}
