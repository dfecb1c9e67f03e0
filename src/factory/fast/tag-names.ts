import { prefixOf } from "../../xmlio/namespaces.js";
import { internalize } from "../../xmlio/scan/names.js";
import { escapeAttribute } from "../../xmlio/write/escape.js";
import { type Pieces, piecesOf } from "../../xmlio/write/name-markup.js";
import type { Prefixes } from "../../xmlio/write/prefixes.js";
import { Piece } from "../../xmlio/write/text-buffer.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import type { Mapping } from "../plan/mapping.js";
import type { FieldPlan } from "../plan/plan.js";
import type { Elements } from "../write/elements.js";
import { perMapping } from "./generation.js";
import { NamespacePrefix, type Tags } from "./write-tables.js";

const namespacesOf = perMapping(() => new Map<string, NamespacePrefix>());

/** Gives names the prefixes that the general emitter would, for as long as that needs no declaration. */
export class TagNames {
  constructor(
    private readonly mapping: Mapping,
    private readonly prefixes: Prefixes,
    private readonly elements: Elements,
  ) {}

  /** The name of an element here, or undefined if it or its selector needs a declaration. It sets `tags.selector`. */
  nameOf(tags: Tags): Pieces | undefined {
    const { namespace, member, slot } = tags;
    const { version } = this.prefixes;
    const isCurrent =
      namespace.version === version &&
      namespace.prefix === tags.prefix &&
      (member === slot || tags.selectorVersion === version);
    return isCurrent ? tags.name : this.serialize(tags);
  }

  /** What comes before the value of an attribute in a namespace, or undefined if that needs a declaration. */
  leadOf(field: FieldPlan): string | undefined {
    const name = this.elements.nameOf(field);
    return this.prefixes.knows(name, false) ? ` ${this.prefixes.attribute(name)}="` : undefined;
  }

  private serialize(tags: Tags): Pieces | undefined {
    const name = tags.slot.name as XmlName;
    const { prefix } = this.namespaceOf(tags, name);
    if (prefix === undefined) return undefined;
    if (prefix !== tags.prefix || !tags.name) tags.name = piecesOf(prefix ? `${prefix}:${name.local}` : name.local);
    tags.prefix = prefix;
    if (tags.member === tags.slot) return tags.name;
    const selector = this.selectorOf(tags);
    if (selector === undefined) return undefined;
    if (selector !== tags.selector?.text) tags.selector = new Piece(selector);
    tags.selectorVersion = this.prefixes.version;
    return tags.name;
  }

  private namespaceOf(tags: Tags, name: XmlName): NamespacePrefix {
    const { prefixes } = this;
    if (tags.namespace.version < 0) {
      const [namespaces, key] = [namespacesOf(this.mapping), `${name.prefix} ${name.uri}`];
      tags.namespace = namespaces.get(key) ?? new NamespacePrefix();
      namespaces.set(key, tags.namespace);
    }
    const { namespace } = tags;
    if (namespace.version === prefixes.version) return namespace;
    const versioned = this.elements.versioned(name);
    const lexical = prefixes.knows(versioned, true) ? prefixes.element(versioned) : undefined;
    namespace.prefix = lexical && internalize(prefixOf(lexical));
    namespace.version = prefixes.version;
    return namespace;
  }

  private selectorOf({ slot, member }: Tags): string | undefined {
    const { prefixes } = this;
    const attribute = slot.plan.variants?.attribute;
    if (!attribute || member.label === "") return "";
    const type = member.name && this.elements.versioned(member.name);
    const isMapped =
      member.plan.attributeByName.has(attribute.local) || (attribute.uri === "" && member.plan.anyAttributes);
    if (isMapped || !prefixes.knows(attribute, false) || (type && !prefixes.knows(type, true))) return undefined;
    return ` ${prefixes.attribute(attribute)}="${type ? prefixes.value(type) : escapeAttribute(member.label)}"`;
  }
}
