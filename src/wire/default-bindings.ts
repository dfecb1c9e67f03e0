import { PropbindError } from "../errors/index.js";
import { x } from "../factory/index.js";
import { mendBytes } from "../xmlio/recover/mend-bytes.js";
import type { Binding } from "./binding.js";
import { registeredClass } from "./members.js";
import { type ObjectDefinition, objectBinding } from "./object-binding.js";
import { parseProperties } from "./properties-file.js";
import {
  type Definition,
  emptyCollection,
  fillCollection,
  type Holder,
  holderOf,
  SIMPLE_TAGS,
  simpleValue,
  valueFields,
} from "./value-syntax.js";

function missing(reason: string): never {
  throw new PropbindError("missing-value", reason);
}

function simple(tag: string): Binding {
  return {
    fields: (values) => valueFields(tag, values),
    construct(definition) {
      const value = simpleValue(definition);
      return value === undefined ? missing(`<${definition.$element}> needs a valid value.`) : value;
    },
  };
}

function collection(tag: string): Binding {
  return {
    // Java's choice of class, and its locking, mean nothing here.
    fields: (values) => ({ ...x.attributes("class synchronized"), ...valueFields(tag, values) }),
    construct: () => emptyCollection(tag),
    initialize: (object, definition, { build }) => fillCollection(object, definition, build),
    init: "required",
  };
}

const ref: Binding<{ object?: string; bean?: string; type?: string; init?: string }> = {
  fields: () => x.attributes("object bean type"),
  construct({ object, bean, type, init }, { refer, context }) {
    const name = object ?? bean;
    if (name !== undefined) return refer(name, init === "required" || init === "immediate");
    return context.getByType(type ?? missing("A ref needs an object or a type."));
  },
};

const classBinding: Binding<{ className?: string; value?: string }> = {
  fields: () => x.attributes("class-name value"),
  construct: ({ className, value }, { types }) => registeredClass(types, className ?? value),
};

const properties: Binding<{ resource?: string; entries: { name: string; value?: string }[] }> = {
  fields: () => ({
    resource: x.attribute(),
    entries: x.list("property", x.object({ name: x.attribute().required(), value: x.attribute() })),
  }),
  construct({ resource, entries }, { resources }) {
    const input =
      resource === undefined ? "" : (resources?.read(resource) ?? missing(`The resource "${resource}" is not there.`));
    // Such files are UTF-8 or Latin-1, and do not say which.
    return new Map([
      ...parseProperties(mendBytes(input, {}).text),
      ...entries.map(({ name, value = "" }) => [name, value] as const),
    ]);
  },
};

/** jBPM 3's name for an object. */
const bean: Binding<ObjectDefinition> = {
  ...objectBinding,
  fields: (values) => ({ ...objectBinding.fields?.(values), singleton: x.attribute(x.boolean) }),
};

/** In jBPM 3, a service's name stands for its factory. */
const service: Binding<{ factoryClass?: string; factory?: Holder }> = {
  fields: (values) => ({ factoryClass: x.attribute("factory"), factory: x.element(holderOf(values)) }),
  construct: ({ factoryClass, factory }, { build }) =>
    build(
      factory ? factory.value : ({ $element: "bean", class: factoryClass, args: [], operations: [] } as Definition),
    ),
  typeOf: ({ factoryClass, factory }) =>
    factoryClass ?? (factory?.value as ObjectDefinition | undefined)?.class?.trim(),
};

export const DEFAULT_BINDINGS = new Map(
  Object.entries({
    object: objectBinding,
    ...Object.fromEntries(SIMPLE_TAGS.map((tag) => [tag, simple(tag)])),
    ...Object.fromEntries(["list", "set", "map"].map((tag) => [tag, collection(tag)])),
    properties,
    class: classBinding,
    ref,
    bean,
    service,
    integer: simple("int"),
    character: simple("char"),
  }),
) as ReadonlyMap<string, Binding>;
