import { LocalNames } from "../../xmlio/local-names.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { type Pieces, piecesOf } from "../../xmlio/write/name-markup.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import { BoundRecord, type Formatting } from "../plan/formatting.js";
import type { Mapping } from "../plan/mapping.js";
import type { Bag } from "../plan/plan.js";
import type { Tags } from "./write-tables.js";

const locals = new LocalNames();

/** The fast path of writing the attributes that are no fields, where none of them needs a namespace declared. */
export class OtherAttributes {
  // The attributes that were last taken.
  private readonly names: Pieces[] = [];
  private readonly values: string[] = [];
  private count = 0;
  /** The prefixes that mean here what they meant in `bindings`, while the writer's are in the state `version`. */
  private readonly agreed = new Set<string>();
  private bindings: PrefixScope | undefined;
  private version = -1;

  constructor(
    private readonly mapping: Mapping,
    private readonly writer: XmlWriter,
  ) {}

  /** Whether an object's kept attributes and its record of `x.anyAttributes` are all supported. `write` then writes them. */
  take(tags: Tags, formatting: Formatting | undefined, record: unknown): boolean {
    this.count = 0;
    locals.clear();
    const kept = formatting?.content?.attributes;
    // The formatting has the prefixes of its kept attributes, and the caller has checked those.
    for (const qualified in kept) if (!this.add(tags, qualified, kept[qualified])) return false;
    if (record === undefined) return true;
    if (typeof record !== "object" || record === null) return false;
    const bindings = BoundRecord.bindingsOf(record) ?? formatting?.bindings;
    for (const qualified in record) {
      const value = (record as Bag)[qualified];
      if (typeof value !== "string" || !this.add(tags, qualified, value)) return false;
      const { prefix } = this.names[this.count - 1];
      if (prefix !== "" && !this.agrees(prefix, bindings)) return false;
      const colon = value.indexOf(":");
      if (colon > 0 && !this.isBoundAsRead(value.slice(0, colon).trimStart(), bindings)) return false;
    }
    return true;
  }

  write(): void {
    const { out } = this.writer;
    for (let i = 0; i < this.count; i++) {
      out.piece(this.names[i].lead);
      out.attributeValue(this.values[i]);
    }
  }

  /** It gives false for a namespace declaration, and for a name that a field or the type's selector may have too. */
  private add({ slot, member }: Tags, qualified: string, value: string): boolean {
    const name = piecesOf(qualified, this.count < this.names.length ? this.names[this.count] : undefined);
    if (name === undefined || !locals.add(name.local) || member.plan.attributeByName.has(name.local)) return false;
    if (name.namespaceIn(this.writer.prefixes) === undefined) return false;
    if (member !== slot && name.local === slot.plan.variants?.attribute.local) return false;
    this.names[this.count] = name;
    this.values[this.count++] = value;
    return true;
  }

  /** Whether the prefix of a name means here what it meant where it was read, or else what the mapping says. */
  private agrees(prefix: string, bindings: PrefixScope | undefined): boolean {
    const { prefixes } = this.writer;
    if (this.version !== prefixes.version || this.bindings !== bindings) {
      this.agreed.clear();
      this.version = prefixes.version;
      this.bindings = bindings;
    } else if (this.agreed.has(prefix)) return true;
    const meant = bindings?.lookup(prefix) ?? getOwn(this.mapping.prefixes, prefix);
    if (meant !== undefined && meant !== prefixes.lookup(prefix)) return false;
    this.agreed.add(prefix);
    return true;
  }

  private isBoundAsRead(prefix: string, bindings: PrefixScope | undefined): boolean {
    const uri = bindings?.lookup(prefix);
    return uri === undefined || uri === this.writer.prefixes.lookup(prefix);
  }
}
