// Gathers the models among the values of a message. An object that lies in a model which is sent anyway is sent as a
// path into that model, so that the two still belong together on arrival.

import { leafOf } from "../descriptors/leaves.js";
import { PropbindError } from "../errors/index.js";
import { formattingOf, type Item, pathOf, provenanceOf, walk } from "../factory/internal.js";
import { isCollection, isPlainObject } from "../iterators/members.js";
import { extendPath } from "../iterators/path-syntax.js";
import type { ModelOptions } from "../wire/models/mappers.js";
import { isDocument, type ModelText, type Packed, packModel } from "../wire/models/model-text.js";
import { sourceOfUnread } from "../wire/models/unread.js";
import type { Definition } from "../wire/value-syntax.js";
import { type ModelEntry, toEntry } from "./model-grammar.js";

/** A property of the object at `path` in a model, with its value. */
export interface LinkedValue {
  path: string;
  name: string;
  value: unknown;
}

/** A model as a message carries it. */
export interface Carried {
  text: ModelText;
  links: LinkedValue[];
}

/** Where a value is: `path` leads from a model, or from a document, to it. */
export interface PlaceInModel {
  model: Carried;
  path: string;
}

/** Whether a value holds more than its properties, and so would lose something as a plain object. */
function needsItsXml(value: object): boolean {
  const formatting = formattingOf(value);
  return !isPlainObject(value) || (formatting?.content ?? formatting?.declarations ?? formatting?.layout) !== undefined;
}

/** The objects in the value of a reference or a lookup. */
function targetsIn(value: unknown): object[] {
  const values: unknown[] = isCollection(value) ? [...value.values()] : [value];
  return values.flat().filter((each) => typeof each === "object" && each !== null) as object[];
}

const TAGS = ["$element", "$type", "$nil"];

/** The properties that a model's XML leaves out, or names only by a key. */
function linksOf(items: Item[]): LinkedValue[] {
  const inside = new Set<unknown>(items.map(({ value }) => value));
  return items.flatMap((item) => {
    const { plan, object } = item;
    const pointing = [...plan.fields.values()]
      .filter((field) => field.kind === "lookup" || leafOf(field)?.reference)
      .filter((field) => targetsIn(field.get(object)).some((target) => !inside.has(target)))
      .map(({ property }) => property);
    const own = isPlainObject(object) && !plan.tree ? Object.keys(object) : [];
    const unmapped = own.filter((key) => !plan.fields.has(key) && !TAGS.includes(key));
    return [...pointing, ...unmapped].map((name) => ({ path: pathOf(item), name, value: object[name] }));
  });
}

export class ModelEncoder {
  private readonly places = new Map<unknown, { model: Carried; item?: Item }>();
  /** Each `<ref>` to a model. It gets its attributes at the end, since a later value may turn out to hold this one. */
  private readonly uses: { ref: Definition; value: unknown }[] = [];
  private readonly added: Carried[] = [];

  constructor(private readonly options: ModelOptions) {}

  /** The element that stands for a value, or undefined if it is neither a model nor a part of one. */
  refer(value: object): Definition | undefined {
    if (!sourceOfUnread(value) && !this.add(value)) return undefined;
    const ref = { $element: "ref" };
    this.uses.push({ ref, value });
    return ref;
  }

  /** The entries of the models that were referred to. `encode` gets the values of their links. */
  finish(encode: (value: unknown, path: string) => Definition): ModelEntry[] {
    // What a link points to may be a model that holds an earlier one, so all are added before any is numbered.
    for (const { links } of this.added)
      for (const target of links.flatMap(({ value }) => targetsIn(value))) if (provenanceOf(target)) this.add(target);
    const numbers = new Map<Carried, number>();
    const entries: ModelEntry[] = [];
    for (const { ref, value } of this.uses) {
      const { model, path } = this.placeOf(value);
      if (!numbers.has(model)) {
        numbers.set(model, entries.length);
        const links = model.links.map((link) => ({
          ...link,
          value: encode(link.value, extendPath(link.path, link.name)),
        }));
        entries.push(toEntry(model.text, links));
      }
      Object.assign(ref, { model: numbers.get(model), path });
    }
    return entries;
  }

  private placeOf(value: unknown): PlaceInModel {
    const place = this.places.get(value);
    if (!place) return sourceOfUnread(value) as PlaceInModel;
    const { model, item } = place;
    const path = item ? pathOf(item) : "";
    if (!model.text.isDocument || !item) return { model, path };
    return { model, path: path === "" || path.startsWith("[") ? `root${path}` : `root.${path}` };
  }

  private add(value: object): boolean {
    if (this.places.has(value)) return true;
    const packed = this.pack(value);
    if (!packed) return false;
    const items = [...walk(packed.top)].filter((item) => item.object === item.value);
    const model = { text: packed.text, links: isDocument(value) ? [] : linksOf(items) };
    this.places.set(value, { model });
    for (const item of items) this.places.set(item.value, { model, item });
    this.added.push(model);
    return true;
  }

  /** A plain object that no longer fits its mapping can still travel as data, if that loses nothing. */
  private pack(value: object): Packed | undefined {
    try {
      return packModel(value, this.options);
    } catch (error) {
      if (error instanceof PropbindError && !needsItsXml(value)) return undefined;
      throw error;
    }
  }
}
