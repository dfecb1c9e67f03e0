// The start tag of an element of the result: our tag, with their changes of its name and its attributes.

import { quote } from "../../errors/wording.js";
import { type SourceAttribute, type SourceTag, sourceTagOf } from "../../xmlio/edit/source-tag.js";
import type { Name } from "../../xmlio/events.js";
import { lineStartIn } from "../../xmlio/indentation.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { escapeAttribute } from "../../xmlio/write/escape.js";
import { type Attribute, attributesByName, type Node } from "../tree/node.js";
import { type Binding, Scope } from "../tree/scope.js";
import { conflictAt, hasAll, type Merge, type Versions, winnerOf } from "./versions.js";

/** An attribute of the result, and the version of the element that it comes from. */
interface Chosen {
  attribute: Attribute;
  from: Node;
}

const qualify = (prefix: string, local: string): string => (prefix === "" ? local : `${prefix}:${local}`);

export class StartTag {
  /** The version whose text is edited: ours, if we have the element. */
  readonly model: Node;
  readonly source: SourceTag;
  /** The expanded name, and the name as it is written. */
  readonly name: string;
  readonly qualified: string;
  private readonly chosen = new Map<string, Chosen>();
  private readonly names = new Map<string, string>();
  private readonly own: Scope;

  /** `outer` has the prefixes of the result at this place. `texts` may be qualified names, which need theirs. */
  constructor(
    private readonly merge: Merge,
    versions: Versions,
    private readonly outer: Scope,
    texts: readonly Node[],
  ) {
    this.model = (versions.ours ?? versions.theirs) as Node;
    this.source = sourceTagOf(this.model.tree.text, this.model);
    this.own = new Scope(outer, new Map(this.model.declarations));
    let named = this.model;
    if (hasAll(versions)) {
      named = this.mergeName(versions);
      this.mergeAttributes(versions);
      this.mergeDeclarations(versions);
    } else
      for (const attribute of this.model.attributes) this.chosen.set(attribute.name, { attribute, from: this.model });
    for (const { valuePrefix, scope } of texts) this.bindValue(valuePrefix, scope);
    for (const { attribute, from } of this.chosen.values()) this.bindValue(attribute.valuePrefix, from.scope);
    this.name = named.name;
    this.qualified = this.bindName(named.written as Name, named.scope, false);
    const ours = attributesByName(this.model);
    for (const [name, { attribute, from }] of this.chosen) {
      const [{ written }, { scope }] = ours.has(name) ? [ours.get(name) as Attribute, this.model] : [attribute, from];
      this.names.set(name, written.prefix === "" ? written.local : this.bindName(written, scope, true));
    }
  }

  get attributes(): Attribute[] {
    return [...this.chosen.values()].map(({ attribute }) => attribute);
  }

  /** The prefixes inside the element. It is the model's own object where nothing has changed, so that its text can be copied. */
  get scope(): Scope {
    const { model, own } = this;
    const isSame = [...own.declared].every(
      ([prefix, { namespace }]) => model.declarations?.get(prefix)?.namespace === namespace,
    );
    if (isSame && this.outer === model.parent?.scope) return model.scope;
    return own.declared.size > 0 ? own : this.outer;
  }

  /** The tag up to the end of its last attribute. `reindent` moves white space to the element's place in the result. */
  text(reindent: (space: string) => string): string {
    const { model, source } = this;
    const { text } = model.tree;
    const byWritten = new Map(model.attributes.map(({ written, name }) => [written.qualified, name]));
    const [attributes, declarations] = [new Map(this.chosen), new Map(this.own.declared)];
    let [tag, mark] = [`<${this.qualified}`, '"'];
    for (const each of source.attributes) {
      const [prefix, name] = [declaredPrefix(each.qualified), byWritten.get(each.qualified) as string];
      mark = text[each.end - 1];
      let value: string | undefined = text.slice(each.valueStart - 1, each.end);
      const binding = prefix === undefined ? undefined : declarations.get(prefix);
      if (binding && binding.uri !== model.declarations?.get(prefix as string)?.uri)
        value = mark + escapeAttribute(binding.uri, mark) + mark;
      else if (!binding && attributes.get(name)?.from !== model) value = this.quoted(attributes.get(name), mark);
      if (binding) declarations.delete(prefix as string);
      else attributes.delete(name);
      const equals = text.slice(each.start + each.qualified.length, each.valueStart - 1);
      if (value !== undefined)
        tag += reindent(text.slice(each.lead, each.start)) + (this.names.get(name) ?? each.qualified) + equals + value;
    }
    const last = source.attributes.at(-1);
    const space = reindent((last && lineStartIn(text.slice(last.lead, last.start))) ?? " ");
    for (const [prefix, { uri }] of declarations)
      tag += `${space}xmlns${prefix && ":"}${prefix}=${mark}${escapeAttribute(uri, mark)}${mark}`;
    for (const [name, chosen] of attributes) tag += `${space}${this.names.get(name)}=${this.quoted(chosen, mark)}`;
    return tag;
  }

  private theirSources: Map<string, SourceAttribute> | undefined;

  /** Their value as they wrote it, in our quotes if it has none of those. */
  private quoted(chosen: Chosen | undefined, mark: string): string | undefined {
    if (!chosen) return undefined;
    const { text } = chosen.from.tree;
    this.theirSources ??= new Map(sourceTagOf(text, chosen.from).attributes.map((each) => [each.qualified, each]));
    const { valueStart, end } = this.theirSources.get(chosen.attribute.written.qualified) as SourceAttribute;
    const value = text.slice(valueStart, end - 1);
    return value.includes(mark) ? text.slice(valueStart - 1, end) : mark + value + mark;
  }

  private mergeName(versions: Required<Versions>): Node {
    const { base, ours, theirs } = versions;
    const message = "Both sides have renamed it.";
    const side =
      winnerOf(base.name, ours.name, theirs.name) ??
      this.merge.decide(
        conflictAt(this.merge.paths.of(base), message, ours.written?.qualified, theirs.written?.qualified),
      );
    return versions[side];
  }

  private mergeAttributes(versions: Required<Versions>): void {
    const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map(attributesByName);
    for (const [name, { written }] of new Map([...ours, ...theirs])) {
      const [own, other] = [ours.get(name), theirs.get(name)];
      const side =
        winnerOf(base.get(name)?.meaning, own?.meaning, other?.meaning) ??
        this.decideValue(versions.base, written.qualified, own?.value, other?.value);
      const attribute = side === "ours" ? own : other;
      if (attribute) this.chosen.set(name, { attribute, from: versions[side] });
    }
  }

  /** It takes a namespace that they have added or renamed. One that they have removed stays, since we may have used it. */
  private mergeDeclarations({ base, theirs }: Required<Versions>): void {
    const { own } = this;
    for (const [prefix, binding] of theirs.declarations ?? []) {
      const [old, ours] = [base.declarations?.get(prefix), own.declared.get(prefix)];
      if (!old && !own.lookup(prefix) && own.prefixesOf(binding.namespace).length === 0)
        own.declared.set(prefix, binding);
      if (!old || ours?.namespace !== binding.namespace) continue;
      const side =
        winnerOf(old.uri, ours.uri, binding.uri) ??
        this.decideValue(base, `xmlns${prefix && ":"}${prefix}`, ours.uri, binding.uri);
      if (side === "theirs") own.declared.set(prefix, binding);
    }
  }

  private decideValue(
    element: Node,
    name: string,
    ours: string | undefined,
    theirs: string | undefined,
  ): "ours" | "theirs" {
    const [own, other] = [ours, theirs].map((value) =>
      value === undefined ? "removed it" : `set it to ${quote(value)}`,
    );
    const path = `${this.merge.paths.of(element)}/@${name}`;
    return this.merge.decide(conflictAt(path, `We have ${own}, and they have ${other}.`, ours, theirs));
  }

  private bindValue(prefix: string | undefined, from: Scope): void {
    const binding = prefix === undefined ? undefined : from.lookup(prefix);
    if (binding && this.own.lookup(prefix as string)?.namespace !== binding.namespace)
      this.own.declared.set(prefix as string, binding);
  }

  /** A name keeps its prefix if that means the same here. Else it takes one that does, or brings its declaration along. */
  private bindName({ prefix, local, qualified }: Name, from: Scope, isAttribute: boolean): string {
    const { own } = this;
    const binding = from.lookup(prefix) as Binding;
    if (own.lookup(prefix)?.namespace === binding.namespace) return qualified;
    const known = own.prefixesOf(binding.namespace).find((each) => each !== "" || !isAttribute);
    if (known !== undefined) return qualify(known, local);
    let free = prefix;
    for (let number = 2; prefix !== "" && own.lookup(free); number++) free = prefix + number;
    own.declared.set(free, binding);
    return qualify(free, local);
  }
}
