import { PropbindError } from "../errors/index.js";
import { type Resources, x } from "../factory/index.js";
import { isBlank } from "../xmlio/chars.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { Binding } from "./binding.js";
import { registeredClass } from "./members.js";
import { chooseMapper } from "./models/mappers.js";
import { type ObjectDefinition, objectBinding } from "./object-binding.js";
import { parseProperties, parseXmlProperties } from "./properties-file.js";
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

function readResource(resources: Resources | undefined, path: string): Input {
  return resources?.read(path) ?? missing(`The resource "${path}" is not there.`);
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

interface Properties {
  resource?: string;
  file?: string;
  url?: string;
  isXml?: boolean;
  entries: { name: string; value?: string }[];
}

const properties: Binding<Properties> = {
  fields: () => ({
    ...x.attributes("resource file url"),
    isXml: x.attribute("is-xml", x.boolean),
    entries: x.list("property", x.object({ name: x.attribute().required(), value: x.attribute() })),
  }),
  construct({ resource, file, url, isXml, entries }, { resources }) {
    if (url !== undefined)
      throw new PropbindError("unsupported", "<properties url> is not loaded, since nothing is downloaded.");
    const load = (path: string): [string, string][] => {
      const input = readResource(resources, path);
      return isXml ? parseXmlProperties(input, path) : parseProperties(input);
    };
    return new Map([
      ...[file, resource].flatMap((path) => (path === undefined ? [] : load(path))),
      ...entries.map(({ name, value = "" }) => [name, value] as const),
    ]);
  },
};

/** `<model>` and `<document>`, whose XML is their text or a resource: `<model resource="rates.xml"/>`. */
function model(isDocument: boolean): Binding<{ resource?: string; text?: string }> {
  return {
    fields: () => ({ resource: x.attribute(), text: x.text(x.cdata) }),
    construct({ resource, text = "" }, { resources, mappers }) {
      if ((resource === undefined) === isBlank(text)) missing("Give the XML either as text or as a resource.");
      const xml = resource === undefined ? text.trim() : readResource(resources, resource);
      const options = { mappers, file: resource };
      const chosen = chooseMapper(xml, {}, options);
      if (chosen instanceof PropbindError) throw chosen;
      return isDocument ? chosen.mapper.open(xml, options) : chosen.mapper.read(xml, options);
    },
  };
}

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
    model: model(false),
    document: model(true),
    class: classBinding,
    ref,
    bean,
    service,
    integer: simple("int"),
    character: simple("char"),
  }),
) as ReadonlyMap<string, Binding>;
