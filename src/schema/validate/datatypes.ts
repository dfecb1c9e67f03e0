import { reasonOf } from "../../errors/propbind-error.js";
import { isPastLimit } from "../../errors/within-stack.js";
import type { Codec } from "../../factory/index.js";
import { forbiddenValue, identityOf } from "../../factory/internal.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import { splitTokens } from "../../xmlio/white-space.js";
import { ANY_SIMPLE_TYPE } from "../components/built-in.js";
import type { SimpleType } from "../components/model.js";
import type { Scoped } from "../components/xsd.js";
import { Evaluator } from "../mapping/expression.js";
import { SimpleTypes } from "../mapping/simple-types.js";

const NAMING_TYPES = ["ID", "IDREF", "ENTITY"];

/** A value that is no list, with the type that takes it. */
export interface Atom {
  readonly type: Datatype;
  readonly text: string;
}

/** A simple type with its codec. */
export class Datatype {
  /** Whether its values may be IDs, or names of IDs or of entities. */
  readonly holdsNames: boolean;
  /** Whether every text is one of its values. */
  readonly takesAll: boolean;
  /** Values of different primitive types are never equal. */
  private readonly primitive: string;

  constructor(
    readonly definition: SimpleType,
    private readonly codec: Codec,
    private readonly item: Datatype | undefined,
    private readonly members: readonly Datatype[] | undefined,
  ) {
    this.holdsNames =
      NAMING_TYPES.includes(definition.builtIn) || [item, ...(members ?? [])].some((part) => part?.holdsNames);
    let [top, hasFacets] = [definition, definition.facets.size > 0];
    for (; top.base && top.base !== ANY_SIMPLE_TYPE; top = top.base) hasFacets ||= top.base.facets.size > 0;
    this.primitive = top.builtIn === ANY_SIMPLE_TYPE.builtIn ? "string" : top.builtIn;
    this.takesAll =
      !hasFacets && !item && !members && /^(string|normalizedString|token|anySimpleType)$/.test(definition.builtIn);
  }

  /** What is wrong with a text, if anything. It throws where a limit keeps it from knowing. */
  faultOf(text: string, scope: PrefixScope | undefined): string | undefined {
    if (this.takesAll) return undefined;
    const { codec } = this;
    try {
      const value = codec.parse(text, scope);
      const rule = codec.check?.(value, text);
      return rule && forbiddenValue(text, rule);
    } catch (error) {
      if (isPastLimit(error)) throw error;
      return reasonOf(error);
    }
  }

  /** The parts of a valid text. */
  atomsOf(text: string, scope: PrefixScope | undefined): Atom[] {
    const { item, members } = this;
    if (item) return splitTokens(text).flatMap((token) => item.atomsOf(token, scope));
    const member = members?.find((each) => each.faultOf(text, scope) === undefined);
    return member ? member.atomsOf(text, scope) : [{ type: this, text }];
  }

  /** What a valid text has in common with all that mean the same value. */
  identityOf(text: string, scope: PrefixScope | undefined): string {
    return this.atomsOf(text, scope)
      .map(({ type, text: own }) => `${type.primitive}\0${identityOf(type.codec, type.codec.parse(own, scope))}`)
      .join("\0");
  }

  /** Whether a valid text means a value that the schema gives. */
  equals(text: string, scope: PrefixScope | undefined, given: Scoped): boolean {
    const own = scopeOf(given);
    return (
      this.faultOf(given.text, own) === undefined && this.identityOf(text, scope) === this.identityOf(given.text, own)
    );
  }
}

/** The prefixes around a value in a schema. */
export function scopeOf({ scope }: Scoped): PrefixScope {
  return { lookup: (prefix) => scope?.lookup(prefix) ?? (prefix === "" ? "" : undefined) };
}

/** The simple types of one schema. They have the codecs of a mapper, but for the few that read more than XML Schema does. */
export class Datatypes {
  private readonly simpleTypes = new SimpleTypes({ isStrict: true });
  private readonly evaluator = new Evaluator(new Map());
  private readonly made = new Map<SimpleType, Datatype>();

  of(type: SimpleType): Datatype {
    let datatype = this.made.get(type);
    if (!datatype) {
      const codec = this.evaluator.evaluate(this.simpleTypes.of(type).code) as Codec;
      datatype = new Datatype(
        type,
        codec,
        type.item && this.of(type.item),
        type.members?.map((member) => this.of(member)),
      );
      this.made.set(type, datatype);
    }
    return datatype;
  }

  /** Throws if a type has a facet that cannot be applied. */
  check(type: SimpleType): void {
    this.of(type);
    for (const pattern of this.simpleTypes.patterns.splice(0)) pattern.compiled();
  }
}
