import { isNcName } from "../chars.js";
import { bindingFault, Namespaces, XML_URI } from "../namespaces.js";
import { internalize } from "../scan/names.js";
import { escapeAttribute, unwritable } from "./escape.js";
import type { XmlName } from "./xml-name.js";

let versions = 0;

/** Chooses the prefixes of the names in a start tag, and gathers the declarations that they need. */
export class Prefixes extends Namespaces {
  /** The depth of the element whose start tag is being written. */
  depth = 0;
  quote = '"';
  /** While this is a string, a prefix that is free is declared here, for the root element, and not where it is used. */
  hoisted: string | undefined;
  private declarations = "";
  /** No other state of any writer's bindings has this number. */
  version = ++versions;
  private invented = 0;
  /** For each prefix, the depth of the open element that last declared it. */
  private readonly declaredAt = new Map<string, number>();
  private readonly byUri = new Map<string, string[]>([[XML_URI, ["xml"]]]);

  /** Declares a prefix on the current element. */
  declare(prefix: string, uri: string): void {
    if (this.declaresHere(prefix)) {
      if (this.lookup(prefix) !== uri) unwritable(`One element gives the prefix "${prefix}" two meanings.`);
      return;
    }
    this.declarations += this.declaration(prefix, uri);
    this.adopt(prefix, uri);
  }

  /** Takes note of a declaration that stands around all that is written. */
  assume(prefix: string, uri: string): void {
    this.set(prefix, uri);
  }

  /** Takes note of a declaration that the current element already has in its text. */
  adopt(prefix: string, uri: string): void {
    this.bind(prefix, uri, this.depth);
    this.declaredAt.set(prefix, this.depth);
  }

  /** Makes `prefix` mean `uri` on the current element, unless it does, or the element itself says otherwise. */
  need(prefix: string, uri: string): void {
    const bound = this.lookup(prefix);
    if (bound === uri || this.declaresHere(prefix)) return;
    if (bound === undefined && this.hoisted !== undefined && this.depth > 0) {
      this.hoisted += this.declaration(prefix, uri);
      this.set(prefix, uri);
    } else this.declare(prefix, uri);
  }

  /** The declarations that the current element has gained since the last call. */
  takeDeclarations(): string {
    const { declarations } = this;
    this.declarations = "";
    return declarations;
  }

  /** Whether a name can be written here with no new declaration. */
  knows({ prefix, uri }: XmlName, mayBeDefault: boolean): boolean {
    if (uri === "") return !mayBeDefault || this.lookup("") === "";
    if (uri === undefined) return this.lookup(prefix) !== undefined;
    if (mayBeDefault && this.lookup("") === uri) return true;
    return this.byUri.get(uri)?.some((candidate) => this.lookup(candidate) === uri) ?? false;
  }

  /** Whether each of these prefixes has this meaning here. */
  bindsAll(prefixes: Readonly<Record<string, string>> | undefined): boolean {
    if (prefixes !== undefined)
      for (const prefix in prefixes) if (this.lookup(prefix) !== prefixes[prefix]) return false;
    return true;
  }

  element(name: XmlName): string {
    if (name.version === this.version) return name.lexicalForm;
    let { prefix } = name;
    if (name.uri === "") {
      prefix = "";
      if (this.lookup("") !== "") this.declare("", "");
    } else prefix = this.prefixFor(name, true, true);
    const lexicalForm =
      prefix === name.prefix ? name.qualified : prefix === "" ? name.local : `${prefix}:${name.local}`;
    if (lexicalForm !== name.lexicalForm) {
      name.lexicalForm = lexicalForm;
      name.startTag = internalize(`<${lexicalForm}`);
      name.endTag = internalize(`</${lexicalForm}>`);
    }
    name.version = this.version;
    return name.lexicalForm;
  }

  attribute(name: XmlName): string {
    if (name.uri === "" || (name.uri === undefined && name.prefix === "")) return name.local;
    const prefix = this.prefixFor(name, false, false);
    return prefix === name.prefix ? name.qualified : `${prefix}:${name.local}`;
  }

  /** A qualified name as the value of an attribute, or as text. */
  value(name: XmlName): string {
    if (name.uri === "" && this.lookup("") !== "")
      unwritable(`The name "${name.local}" is in no namespace, but here it would be read as in ${this.lookup("")}.`);
    const prefix = name.uri === "" ? "" : this.prefixFor(name, true, false);
    return prefix === "" ? name.local : `${prefix}:${name.local}`;
  }

  /** Only an element's name, which is written first, may rebind a prefix: later, the tag might have used it. */
  private prefixFor({ prefix, uri, qualified }: XmlName, mayBeDefault: boolean, mayRebind: boolean): string {
    const bound = this.lookup(prefix);
    if (uri === undefined)
      return bound === undefined ? unwritable(`The prefix of "${qualified}" is not bound to a namespace.`) : prefix;
    if (bound === uri && (mayBeDefault || prefix !== "")) return prefix;
    if (mayBeDefault && this.lookup("") === uri) return "";
    const known = this.byUri.get(uri)?.findLast((candidate) => this.lookup(candidate) === uri);
    if (known !== undefined) return known;
    let chosen = prefix;
    if (bound !== undefined && (!mayRebind || this.declaresHere(prefix) || prefix === "xml")) {
      do chosen = `ns${++this.invented}`;
      while (this.lookup(chosen) !== undefined);
    }
    this.need(chosen, uri);
    return chosen;
  }

  private declaresHere(prefix: string): boolean {
    return this.declaredAt.get(prefix) === this.depth;
  }

  private declaration(prefix: string, uri: string): string {
    const fault = prefix === "" || isNcName(prefix) ? bindingFault(prefix, uri) : `"${prefix}" is not a valid prefix.`;
    if (fault) unwritable(fault);
    return ` xmlns${prefix && ":"}${prefix}=${this.quote}${escapeAttribute(uri, this.quote)}${this.quote}`;
  }

  protected override set(prefix: string, uri: string | undefined): void {
    const before = this.byUri.get(this.lookup(prefix) ?? "");
    if (before?.at(-1) === prefix) before.pop();
    super.set(prefix, uri);
    this.version = ++versions;
    this.declaredAt.set(prefix, -1);
    if (prefix === "" || uri === undefined) return;
    const prefixes = this.byUri.get(uri);
    if (prefixes) prefixes.push(prefix);
    else this.byUri.set(uri, [prefix]);
  }
}
