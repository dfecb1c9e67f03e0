import type { Place } from "../errors/index.js";
import { locateError, PropbindError, reasonOf } from "../errors/propbind-error.js";
import { quote } from "../errors/wording.js";
import { registeredMapper } from "../factory/internal.js";
import { type Definition, emptyCollection, fillCollection, SIMPLE_TAGS, simpleValue } from "../wire/value-syntax.js";
import { setOwn } from "../xmlio/own-property.js";
import { isElement, type XmlElement } from "../xmlio/tree.js";
import { writeXml } from "../xmlio/write-xml.js";
import type { MessageOptions } from "./encode.js";
import { ModelDecoder, withoutPlace } from "./model-decoder.js";
import type { ModelEntry } from "./model-grammar.js";
import type { NamedValue } from "./value-grammar.js";

interface Encoded extends Definition {
  value?: unknown;
  object?: string;
  model?: number;
  path?: string;
  prototype?: string;
  fields?: NamedValue[];
  items?: Definition[];
  type?: string;
  content?: XmlElement;
}

/** Builds values from the elements that represent them. It makes data and registered types, and calls nothing else. */
export class ValueDecoder {
  private readonly objects = new Map<string, unknown>();

  private readonly modelDecoder: ModelDecoder;

  constructor(
    models: readonly ModelEntry[],
    private readonly options: MessageOptions,
    private readonly locate: (definition: object) => Place = () => ({}),
  ) {
    this.modelDecoder = new ModelDecoder(models, options);
  }

  /** Completes the models among the values. Call it after the last value. */
  finish(): void {
    this.modelDecoder.finish(this.decode);
  }

  named(values: NamedValue[]): [string, unknown][] {
    return values.map(({ name, value }) => [name, this.decode(value)]);
  }

  private readonly decode = (definition: Encoded | undefined): unknown => {
    if (!definition) throw new PropbindError("missing-value", "An entry has no value in it.");
    try {
      return this.build(definition);
    } catch (error) {
      throw locateError(error, this.locate(definition));
    }
  };

  private keep<T>({ name }: Definition, object: T): T {
    if (name !== undefined) this.objects.set(name, object);
    return object;
  }

  private build(definition: Encoded): unknown {
    const { $element: tag, value } = definition;
    if (tag === "undefined" || tag === "hole") return undefined;
    if (tag === "bigint" || SIMPLE_TAGS.includes(tag)) {
      const result = simpleValue(definition);
      if (result === undefined) throw new PropbindError("missing-value", `<${tag}> needs a value.`);
      return result;
    }
    if (tag === "date") return this.keep(definition, new Date((value as Date | undefined) ?? Number.NaN));
    if (tag === "bytes") return this.keep(definition, value ?? new Uint8Array(0));
    if (tag === "mapped" || tag === "adapted") return this.keep(definition, this.instance(definition));
    if (tag === "model" || tag === "document") return this.modelDecoder.valueAt(definition as ModelEntry, "");
    if (tag === "ref") {
      const { object: name, model, path = "" } = definition;
      if (model !== undefined) return this.modelDecoder.valueAt(this.modelDecoder.numbered(model), path);
      if (name === undefined) throw new PropbindError("missing-value", "<ref> needs an object or a model.");
      if (!this.objects.has(name))
        throw new PropbindError("dangling-reference", `No earlier value has the name ${quote(name)}.`);
      return this.objects.get(name);
    }
    if (tag === "object") {
      const object = this.keep(definition, definition.prototype ? Object.create(null) : {});
      for (const field of definition.fields ?? []) setOwn(object, field.name, this.decode(field.value));
      return object;
    }
    const collection = this.keep(definition, emptyCollection(tag));
    fillCollection(collection, definition, this.decode);
    for (const [index, { $element }] of definition.items?.entries() ?? [])
      if ($element === "hole") Reflect.deleteProperty(collection, index);
    return collection;
  }

  private instance({ $element: tag, type = "", value, content }: Encoded): unknown {
    const { types } = this.options;
    const mapper = tag === "mapped" ? registeredMapper(types, type) : undefined;
    const root = content?.children.find(isElement);
    // What the mapping let through when it was written must get through again.
    if (mapper && root) return withoutPlace(() => mapper.open(writeXml(root, { indent: "" }), this.options).root);
    const adapter = tag === "adapted" ? types?.entryOf(type).adapter : undefined;
    if (!adapter)
      throw new PropbindError(
        "unknown-type",
        `The type ${quote(type)} is not registered with ${tag === "mapped" ? "a mapping" : "an adapter"}.`,
      );
    const data = this.decode(value as Encoded);
    try {
      return adapter.read(data);
    } catch (cause) {
      throw new PropbindError("user-code-failed", `The adapter of ${type} refused the data: ${reasonOf(cause)}`, {
        cause,
      });
    }
  }
}
