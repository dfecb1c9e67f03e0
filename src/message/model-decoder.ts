import { leafOf } from "../descriptors/leaves.js";
import { PropbindError } from "../errors/index.js";
import { formattingOf, provenanceOf, topItem } from "../factory/internal.js";
import { isPlainObject, setMember } from "../iterators/members.js";
import { getPath } from "../iterators/path.js";
import type { ModelOptions } from "../wire/models/mappers.js";
import { isDocument, unpackModel } from "../wire/models/model-text.js";
import { unreadModel } from "../wire/models/unread.js";
import type { Definition } from "../wire/value-syntax.js";
import { setOwn } from "../xmlio/own-property.js";
import type { Carried, LinkedValue, PlaceInModel } from "./model-encoder.js";
import { fromEntry, type ModelEntry } from "./model-grammar.js";

/** A model that a message has brought: its value, or why it has none. */
interface Arrived {
  model: Carried;
  result: { value: unknown } | PropbindError;
  /** By path: what stands for its objects, if it could not be read. */
  unread: Map<string, object>;
}

/** The object of a model at a path. A message must reach nothing else by one, such as the mapper of a document. */
function objectAt(top: unknown, path: string): unknown {
  if (path === "") return top;
  const value = getPath(isDocument(top) ? { root: top.root } : top, path);
  if (provenanceOf(value) || isPlainObject(value)) return value;
  throw new PropbindError("invalid-path", `The path ${path} leads to no object of the model.`);
}

/** `<incoming v:note="x">f1</incoming>` keeps its unknown content with its value, so that must follow the key to its target. */
function relinkElements(holder: Record<string, unknown>, name: string, value: unknown): void {
  for (const { bag, index } of formattingOf(holder)?.parts?.get(name) ?? []) {
    const target = bag.value !== holder[name] && Array.isArray(value) ? value[index] : value;
    relinkElements(bag, "value", target);
    bag.value = target;
  }
}

/** On an instance of a class, a message can set only a reference or a lookup of its mapping. */
function setLink(top: unknown, { path, name, value }: LinkedValue): void {
  const holder = objectAt(top, path) as Record<string, unknown>;
  const read = provenanceOf(holder);
  relinkElements(holder, name, value);
  if (read && isPlainObject(holder)) {
    setOwn(holder, name, value);
    return;
  }
  const field = read && topItem(read, holder).plan.fields.get(name);
  if (!(field && (field.kind === "lookup" || leafOf(field)?.reference) && setMember(holder, name, value)))
    throw new PropbindError("invalid-value", `A <link> cannot set the property "${name}".`);
}

/** Reads the models of a message, each when a value first refers to it. */
export class ModelDecoder {
  private readonly arrived = new Map<ModelEntry, Arrived>();

  constructor(
    private readonly entries: readonly ModelEntry[],
    private readonly options: ModelOptions,
  ) {}

  numbered(number: number): ModelEntry {
    const entry = this.entries[number];
    if (!entry) throw new PropbindError("dangling-reference", `No model has the number ${number}.`);
    return entry;
  }

  valueAt(entry: ModelEntry, path: string): unknown {
    const { model, result, unread } = this.read(entry);
    if (!(result instanceof PropbindError)) return objectAt(result.value, path);
    const place: PlaceInModel = { model, path };
    return unread.get(path) ?? unread.set(path, unreadModel(place, result)).get(path);
  }

  /** Sets the links of the models. Their values may refer to any other, so call it after the last value. */
  finish(decode: (definition: Definition | undefined) => unknown): void {
    for (const [entry, { model, result }] of this.arrived) {
      model.links = entry.links.map((link) => ({ ...link, value: decode(link.value) }));
      if (!(result instanceof PropbindError)) for (const link of model.links) setLink(result.value, link);
    }
  }

  private read(entry: ModelEntry): Arrived {
    let arrived = this.arrived.get(entry);
    if (!arrived) {
      const model = { text: fromEntry(entry), links: [] };
      arrived = { model, result: withoutPlace(() => unpackModel(model.text, this.options)), unread: new Map() };
      this.arrived.set(entry, arrived);
    }
    return arrived;
  }
}

/** A line of a model's own XML is no line of the message. */
export function withoutPlace<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof PropbindError ? new PropbindError(error.code, error.reason, { cause: error }) : error;
  }
}
