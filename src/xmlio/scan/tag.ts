import type { Attribute, Name, StartTag } from "../events.js";
import { bindingFault, Namespaces, XMLNS_URI } from "../namespaces.js";
import { Fault } from "./cursor.js";
import type { Entities } from "./entities.js";
import { internalize } from "./names.js";

const NO_NAME: Name = { qualified: "", prefix: "", local: "", declares: undefined };
const FEW = 12;

export interface AttributeRule {
  name: Name | undefined;
  /** Whether its type is other than CDATA, so that runs of spaces collapse. */
  tokenized: boolean;
  fallback: string | undefined;
}

export function collapseSpaces(value: string): string {
  return value.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** The tag is complete when these are found, and its bindings are in force, so it must not be scanned again. */
function certain(message: string, at: number): Fault {
  return Object.assign(new Fault(message, at), { certain: true });
}

/** The start tag that a parser is filling in, and the namespace rules that it must meet. */
export class Tag implements StartTag {
  name = NO_NAME;
  uri = "";
  readonly attributes: Attribute[] = [];
  count = 0;
  start = 0;
  end = 0;
  readonly scope = new Namespaces();
  qualified = false;

  begin(name: Name, start: number): void {
    this.name = name;
    this.start = start;
    this.count = 0;
    this.qualified = false;
  }

  add(name: Name, value: string, start: number, end: number): void {
    if (name.prefix !== "" || name.declares !== undefined) this.qualified = true;
    if (this.count === this.attributes.length) this.attributes.push({ name, uri: "", value, start, end });
    const attribute = this.attributes[this.count++];
    attribute.name = name;
    attribute.uri = "";
    attribute.value = value;
    attribute.start = start;
    attribute.end = end;
  }

  /** Applies the DTD's attribute types and defaults. A fault is placed at `at`. */
  applyRules(rules: Map<string, AttributeRule>, entities: Entities, at: number): void {
    const given = new Set<string>();
    for (const attribute of this.attributes.slice(0, this.count)) {
      given.add(attribute.name.qualified);
      if (rules.get(attribute.name.qualified)?.tokenized) attribute.value = collapseSpaces(attribute.value);
    }
    entities.spend(rules.size >> 4, at);
    for (const [qualified, { name, fallback }] of rules) {
      if (fallback === undefined || given.has(qualified)) continue;
      if (!name) throw new Fault(`The DTD supplies "${qualified}", which is not a valid attribute name.`, at);
      entities.spend(fallback.length + 1, at);
      this.add(name, fallback, this.start, this.start);
    }
  }

  /** Binds the tag's declarations at `depth`, and resolves its names. Faults are placed relative to `base`. */
  resolve(depth: number, base: number): void {
    const { attributes, count, scope } = this;
    if (this.qualified) {
      for (let i = 0; i < count; i++) {
        const { name, value, start } = attributes[i];
        if (name.declares === undefined) continue;
        const fault = bindingFault(name.declares, value);
        if (fault) throw certain(fault, start - base);
        scope.bind(name.declares, internalize(value), depth);
      }
      for (let i = 0; i < count; i++) {
        const attribute = attributes[i];
        if (attribute.name.declares !== undefined) attribute.uri = XMLNS_URI;
        else if (attribute.name.prefix !== "") attribute.uri = this.uriOf(attribute.name, attribute.start - base);
      }
    }
    this.uri = this.uriOf(this.name, this.start - base);
    if (count > 1) this.checkUnique(base);
  }

  private uriOf(name: Name, at: number): string {
    const uri = this.scope.lookup(name.prefix);
    if (uri === undefined) throw certain(`The prefix of "${name.qualified}" is not bound to a namespace.`, at);
    return uri;
  }

  private checkUnique(base: number): void {
    const { attributes, count } = this;
    const seen = count > FEW ? new Set<string>() : undefined;
    for (let i = 0; i < count; i++) {
      const { name, uri, start } = attributes[i];
      let twice = false;
      if (seen) twice = seen.size === seen.add(uri === "" ? name.local : `${name.local} ${uri}`).size;
      else for (let j = 0; j < i; j++) twice ||= attributes[j].name.local === name.local && attributes[j].uri === uri;
      if (twice) throw certain(`The attribute "${name.qualified}" stands twice.`, start - base);
    }
  }
}
