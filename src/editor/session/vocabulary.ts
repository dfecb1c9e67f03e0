// The names that the editor offers for free-form elements and attributes: those that the file uses, and those of BPMN's engines.

import type { Row } from "../../descriptors/index.js";
import type { Cell, SheetModel } from "../../descriptors/sheet/model.js";
import { ENGINES, type Engine } from "../../process/bpmn/engines.js";
import { bpmn } from "../../process/index.js";
import { getOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { splitTokens } from "../../xmlio/white-space.js";

const MOST_SUGGESTIONS = 200;

/** The place of a name: the tag of the free-form element that it is in, or "" in a mapped object. */
type Names = Map<string, Set<string>>;

function note(names: Names, place: string, name: string): void {
  if (!name.startsWith("xmlns")) names.set(place, (names.get(place) ?? new Set<string>()).add(name));
}

export class Vocabulary {
  /** By prefix: what the file declares anywhere, and else what the engines usually do. */
  private readonly namespaces = new Map<string, string>();
  private readonly declared = new Set<string>();
  private readonly elements: Names = new Map();
  private readonly attributes: Names = new Map();

  constructor(private readonly model: SheetModel) {
    const trees: [XmlElement, string][] = [];
    for (const { value, plan, object, formatting } of model.index?.all() ?? []) {
      this.noteAttributes("", { ...formatting?.declarations, ...(plan.anyAttributes?.get(object) as object) });
      if (isElement(value)) trees.push([value, ""]);
    }
    for (const [{ name, attributes, children }, parent] of trees) {
      note(this.elements, parent, name);
      this.noteAttributes(name, attributes);
      for (const child of children) if (isElement(child)) trees.push([child, name]);
    }
    if (model.settings.mapper !== bpmn) return;
    const isInUse = ({ namespace }: Engine): boolean => [...this.namespaces.values()].includes(namespace);
    for (const engine of ENGINES.toSorted((a, b) => Number(isInUse(b)) - Number(isInUse(a)))) this.noteEngine(engine);
  }

  /** The namespace that the prefix of a name would have, if it is known. */
  namespaceOf(name: string | undefined): string | undefined {
    return name?.includes(":") ? this.namespaces.get(name.slice(0, name.indexOf(":"))) : undefined;
  }

  /** Gives each row that takes a name, at any depth, the names to offer. */
  suggestIn(rows: readonly Row[]): void {
    for (const row of rows) {
      const takesName = row.keyed || row.addable?.some(({ named }) => named);
      const suggestions = takesName ? this.suggestionsAt(this.model.resolve(row.path).cell as Cell) : [];
      if (suggestions.length > 0) row.suggestions = suggestions;
      this.suggestIn(row.children ?? []);
    }
  }

  private suggestionsAt({ node: { object }, definition, value }: Cell): string[] {
    const place = isElement(object) ? object.name : "";
    const isAttribute = definition?.kind === "anyAttributes";
    if (value instanceof Map) return [];
    const names = [...((isAttribute ? this.attributes : this.elements).get(place) ?? [])];
    const prefixes = place === "" ? [...this.declared].map((prefix) => `${prefix}:`) : [];
    return [
      ...names.filter(
        (name) => !isAttribute || getOwn(value as Record<string, string> | undefined, name) === undefined,
      ),
      ...prefixes,
    ].slice(0, MOST_SUGGESTIONS);
  }

  private noteAttributes(place: string, attributes: Record<string, string>): void {
    for (const [name, value] of Object.entries(attributes)) {
      note(this.attributes, place, name);
      if (!name.startsWith("xmlns:")) continue;
      const prefix = name.slice("xmlns:".length);
      this.namespaces.set(prefix, value);
      if (!/\/\/www\.(omg|w3)\.org\//.test(value)) this.declared.add(prefix);
    }
  }

  /** An engine's names get the prefix that the file has for it. */
  private noteEngine({ prefix: usual, namespace, attributes, children, attributesOf }: Engine): void {
    const prefix = [...this.namespaces].find(([, uri]) => uri === namespace)?.[0] ?? usual;
    if ((this.namespaces.get(prefix) ?? namespace) !== namespace) return;
    this.namespaces.set(prefix, namespace);
    const prefixed = (name: string): string => name && `${prefix}:${name}`;
    for (const name of splitTokens(attributes)) note(this.attributes, "", prefixed(name));
    for (const [parent, names] of Object.entries(children))
      for (const name of splitTokens(names)) note(this.elements, prefixed(parent), prefixed(name));
    for (const [element, names] of Object.entries(attributesOf))
      for (const name of splitTokens(names)) note(this.attributes, prefixed(element), name);
  }
}
