import type { PrefixScope } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { Piece } from "../../xmlio/write/text-buffer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import { BoundRecord, type Form } from "../extras.js";
import type { Mapping } from "../plan/mapping.js";
import type { Bag, Plan } from "../plan/plan.js";
import { piecesOf } from "./tree-text.js";

/** How a name in a record of `x.anyAttributes` is written. */
interface OtherName {
  prefix: string;
  local: string;
  lead: Piece;
  /** The last type that has no field of this name. */
  plan: Plan | undefined;
  /** What the prefix was last checked for. */
  version: number;
  bindings: PrefixScope | undefined;
}

const MOST_OTHERS = 16;

/** The short way of writing a record of `x.anyAttributes`, where none of them needs a namespace declared. */
export class OtherAttributes {
  private readonly known = new Map<string, OtherName>();
  // The attributes of the record that was last taken.
  private readonly names: OtherName[] = [];
  private readonly values: string[] = [];
  private count = 0;

  constructor(
    private readonly mapping: Mapping,
    private readonly writer: XmlWriter,
  ) {}

  /** Whether all attributes in a record of `x.anyAttributes` are usual. `write` then writes them. */
  take(plan: Plan, record: Bag, form: Form | undefined): boolean {
    if (typeof record !== "object" || record === null) return false;
    const { names, values } = this;
    const bindings = BoundRecord.bindingsOf(record) ?? form?.bindings;
    let count = 0;
    for (const qualified in record) {
      const name = this.otherName(qualified, bindings);
      const value = record[qualified];
      if (!name || typeof value !== "string" || count === MOST_OTHERS) return false;
      if (name.plan !== plan && plan.attributeByName.has(name.local)) return false;
      name.plan = plan;
      for (let i = 0; i < count; i++) if (names[i].local === name.local) return false;
      const colon = value.indexOf(":");
      if (colon > 0 && !this.isBoundAsRead(value.slice(0, colon).trimStart(), bindings)) return false;
      names[count] = name;
      values[count++] = value;
    }
    this.count = count;
    return true;
  }

  write(): void {
    const { out } = this.writer;
    for (let i = 0; i < this.count; i++) {
      out.piece(this.names[i].lead);
      out.attributeValue(this.values[i]);
    }
  }

  /** Undefined for a name that is no plain attribute, or whose prefix would have to be declared. */
  private otherName(qualified: string, bindings: PrefixScope | undefined): OtherName | undefined {
    let name = this.known.get(qualified);
    if (!name) {
      const pieces = piecesOf(qualified);
      // "type" may be the attribute that tells the variant.
      if (!pieces || pieces.local === "type") return undefined;
      name = { prefix: pieces.prefix, local: pieces.local, lead: pieces.lead, plan: undefined, version: -1, bindings };
      this.known.set(qualified, name);
    }
    const { prefixes } = this.writer;
    if (name.prefix === "" || (name.version === prefixes.version && name.bindings === bindings)) return name;
    const here = prefixes.lookup(name.prefix);
    const meant = bindings?.lookup(name.prefix) ?? getOwn(this.mapping.prefixes, name.prefix) ?? here;
    if (here === undefined || here !== meant) return undefined;
    name.version = prefixes.version;
    name.bindings = bindings;
    return name;
  }

  private isBoundAsRead(prefix: string, bindings: PrefixScope | undefined): boolean {
    const uri = bindings?.lookup(prefix);
    return uri === undefined || uri === this.writer.prefixes.lookup(prefix);
  }
}
