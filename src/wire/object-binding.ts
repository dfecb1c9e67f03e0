import { PropbindError } from "../errors/index.js";
import { describeValue } from "../errors/wording.js";
import { type Choice, type Field, x } from "../factory/index.js";
import { SIMPLE_TYPES } from "../factory/internal.js";
import { getMember } from "../iterators/members.js";
import { getPath } from "../iterators/path.js";
import type { Binding, Builder } from "./binding.js";
import { callMethod, methodOf, registeredClass, setField, setProperty } from "./members.js";
import { type Subscription, subscribe } from "./subscribe.js";
import { type Definition, type Holder, holderOf } from "./value-syntax.js";

type Argument = Holder & { type?: string; class?: string };
type Call = { args: Argument[] };
type Operation =
  | ({ $element: "field" | "property"; name?: string; setter?: string } & Holder)
  | ({ $element: "invoke"; method: string } & Call)
  | ({ $element: "subscribe" } & Subscription & Call);

export interface ObjectDefinition extends Definition, Call {
  class?: string;
  /** The name of the object whose method makes this one. */
  factory?: string;
  expr?: string;
  method?: string;
  autoWire?: boolean;
  /** jBPM 3 names a factory method here. */
  construction?: Call & { factory?: string; factoryClass?: string; method?: string };
  factoryObject?: Holder;
  operations: Operation[];
}

function fields(values: Choice<Definition>): Record<string, Field> {
  const Argument = holderOf(values, x.attributes("type class"));
  const args = x.list(x.choice({ arg: Argument, parameter: Argument }));
  const name = x.attribute().required();
  return {
    ...x.attributes("class factory expr method"),
    autoWire: x.attribute("auto-wire", x.flag(["true", "enabled", "on"], ["false", "disabled", "off"])),
    description: x.element(),
    construction: x.element("constructor", x.object({ ...x.attributes("factory factory-class method"), args })),
    factoryObject: x.element("factory", holderOf(values)),
    args,
    operations: x.list(
      x.choice({
        field: holderOf(values, { name }),
        property: holderOf(values, { name: x.attribute(), setter: x.attribute() }),
        invoke: x.object({ method: name, args }),
        subscribe: x.object({ ...x.attributes("object objects event events method to"), args }),
      }),
    ),
  };
}

/** An argument's type converts a simple value, and checks an object. */
function argumentOf(argument: Argument, builder: Builder): unknown {
  const value = builder.build(argument.value);
  const type = argument.type ?? argument.class;
  if (type === undefined || value === null || type.startsWith("java.util.") || type === "java.lang.Object")
    return value;
  const codec = SIMPLE_TYPES.get(type);
  if (codec && typeof value !== "object") return codec.parse(String(value));
  const { types } = builder;
  if (!codec && !types.has(type)) registeredClass(types, type);
  const own = types.nearestName(Object.getPrototypeOf(value ?? {})?.constructor);
  // An object of no registered class can still stand for an interface.
  const fits = !codec && (own === undefined ? !types.classOf(type) : types.lineage(own).includes(type));
  if (!fits)
    throw new PropbindError("invalid-value", `The argument must be a ${type}, but is ${describeValue(value)}.`);
  return value;
}

/** `#{name.path}`: data of a named object. Nothing is evaluated. */
function lookUp(expression: string, builder: Builder): unknown {
  const [, name, path] = /^\s*(?:[#$]\{)?\s*([^.[\s}]+)([^}]*?)\s*\}?\s*$/.exec(expression) ?? [];
  if (name === undefined) throw new PropbindError("invalid-value", `"${expression}" is not of the form #{name.path}.`);
  return getPath(builder.refer(name, true), path);
}

function construct(definition: ObjectDefinition, builder: Builder): unknown {
  const { construction, factoryObject, expr } = definition;
  const method = definition.method ?? construction?.method;
  const factory = definition.factory ?? construction?.factory;
  const args = (): unknown[] =>
    [...(construction?.args ?? []), ...definition.args].map((argument) => argumentOf(argument, builder));
  if (method === undefined && expr !== undefined) return lookUp(expr, builder);
  let object: unknown;
  if (method === undefined) {
    if (definition.class === undefined || factory !== undefined || factoryObject)
      throw new PropbindError("missing-value", "An object needs a class, or a factory and a method.");
    object = Reflect.construct(registeredClass(builder.types, definition.class), args());
  } else {
    let target: unknown;
    if (factoryObject) target = builder.build(factoryObject.value);
    else if (factory !== undefined) target = builder.refer(factory, true);
    else
      target =
        expr === undefined
          ? registeredClass(builder.types, construction?.factoryClass ?? definition.class)
          : lookUp(expr, builder);
    object = callMethod(target, method, args());
  }
  const dispose = disposerOf(object);
  if (dispose) builder.onClose(dispose);
  return object;
}

function disposerOf(object: unknown): (() => unknown) | undefined {
  const symbols = Symbol as unknown as Record<string, symbol | undefined>;
  const method = [symbols.asyncDispose, symbols.dispose]
    .map((key) => key && (object as Record<symbol, unknown> | undefined)?.[key])
    .find(Boolean);
  const dispose =
    typeof method === "function" ? method.bind(object) : (methodOf(object, "close") ?? methodOf(object, "dispose"));
  return dispose && (() => dispose());
}

/** Fills each field that is still empty with the object of its name, or else with the one of its registered type. */
function autoWire(object: object, definition: ObjectDefinition, { context, types, refer }: Builder): void {
  const type = definition.class?.trim() ?? "";
  for (const field of new Set([...Object.keys(object), ...types.propertyNames(type)])) {
    if ((getMember(object, field) ?? undefined) !== undefined) continue;
    const wanted = types.propertyType(type, field);
    const value =
      field !== definition.name && context.has(field)
        ? refer(field)
        : wanted === undefined
          ? undefined
          : context.findByType(wanted);
    if (value !== undefined) setField(object, field, value);
  }
}

function initialize(object: object, definition: ObjectDefinition, builder: Builder): void {
  if (definition.autoWire) autoWire(object, definition, builder);
  for (const operation of definition.operations) {
    if (operation.$element === "invoke" || operation.$element === "subscribe") {
      const args = operation.args.map((argument) => argumentOf(argument, builder));
      if (operation.$element === "invoke") callMethod(object, operation.method, args);
      else subscribe(object, operation, args, builder);
    } else if (operation.setter !== undefined) callMethod(object, operation.setter, [builder.build(operation.value)]);
    else if (operation.name === undefined)
      throw new PropbindError("missing-value", "<property> needs a name or a setter.");
    else
      (operation.$element === "field" ? setField : setProperty)(object, operation.name, builder.build(operation.value));
  }
}

export const objectBinding: Binding<ObjectDefinition> = {
  fields,
  construct,
  initialize,
  typeOf: (definition) => (definition.method === undefined ? definition.class?.trim() : undefined),
};
