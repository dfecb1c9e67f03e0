import type { Components } from "../components/components.js";
import {
  type AttributeUse,
  type ComplexType,
  type Group,
  isEmptiable,
  type Particle,
  sequenceOf,
  type Type,
  type Wildcard,
} from "../components/model.js";
import { fail, type Source } from "../components/source.js";
import { AllGroup, ContentModel, type Cursor, type OrderedCursor, UnorderedCursor } from "./cursors.js";
import { type Datatype, Datatypes } from "./datatypes.js";

export interface AttributeRule extends AttributeUse {
  readonly datatype: Datatype;
  readonly isRequired: boolean;
  /** The next with the same local name. */
  readonly next: AttributeRule | undefined;
}

/** The `all` group that is the whole of a content, if it is one. */
function allGroupIn(particle: Particle, source: Source | undefined): Group | undefined {
  const groups = "term" in particle ? [] : [particle];
  for (const group of groups) for (const part of group.parts) if ("parts" in part) groups.push(part);
  const all = groups.find(({ kind, parts }) => kind === "all" && parts.length > 0);
  if (!all || !source) return undefined;
  const isAlone = groups.every(
    (group) => group === all || (group.parts.every((part) => "parts" in part) && group.max === 1),
  );
  if (
    isAlone &&
    all.max === 1 &&
    all.parts.every((part) => "term" in part && part.term.kind === "element" && part.max === 1)
  )
    return all;
  return fail(
    source,
    "unsupported",
    "In XSD 1.0, <all> is a type's whole content, and holds only elements that stand at most once. XSD 1.1 is not supported.",
  );
}

/** What one type asks of an element, as tables. */
export class TypeRules {
  /** For a simple type, and for simple content. */
  readonly text: Datatype | undefined;
  readonly isMixed: boolean;
  readonly isEmpty: boolean;
  /** By local name. */
  readonly attributes = new Map<string, AttributeRule>();
  readonly required: AttributeRule[] = [];
  /** The attributes that have a value even where they are absent. */
  readonly preset: AttributeRule[] = [];
  readonly anyAttribute: Wildcard | undefined;
  readonly hasId: boolean;
  private readonly particle: Particle;
  private readonly all: AllGroup | undefined;
  private model: ContentModel | undefined;

  constructor(
    readonly type: Type,
    datatypes: Datatypes,
  ) {
    const { attributes, anyAttribute, particles, text }: ComplexType["whole"] =
      type.kind === "complex" ? type.whole : { attributes: [], particles: [], text: type };
    this.text = text && datatypes.of(text);
    this.isMixed = type.kind === "complex" && type.mixed;
    this.isEmpty = particles.length === 0 && !text && !this.isMixed;
    this.anyAttribute = anyAttribute;
    this.hasId = attributes.some(({ attribute }) => attribute.type.builtIn === "ID");
    this.particle = sequenceOf(particles);
    const all = allGroupIn(this.particle, type.source);
    this.all = all && new AllGroup(all, isEmptiable(this.particle));
    for (const { attribute, use, preset, source } of attributes) {
      const [datatype, next] = [datatypes.of(attribute.type), this.attributes.get(attribute.name)];
      const rule = { attribute, use, preset, source, datatype, isRequired: use === "required", next };
      this.attributes.set(attribute.name, rule);
      if (rule.isRequired) this.required.push(rule);
      else if (preset) this.preset.push(rule);
    }
  }

  /** A cursor before the first child. It is `spare` if that can serve. */
  cursor(spare: OrderedCursor): Cursor {
    if (this.all) return new UnorderedCursor(this.all);
    this.model ??= new ContentModel(this.particle);
    return spare.start(this.model);
  }
}

/** The rules of one schema, which all its validations share. Each is made when a document first needs it. */
export class Rules {
  readonly datatypes = new Datatypes();
  private readonly byType = new Map<Type, TypeRules>();

  /** It throws at what would fail later, so that validating never does. */
  constructor(readonly components: Components) {
    for (const type of components.allTypes) {
      const text = type.kind === "simple" ? type : type.whole.text;
      if (text?.source) this.datatypes.check(text);
      if (type.kind === "complex") allGroupIn(sequenceOf(type.whole.particles), type.source);
    }
  }

  of(type: Type): TypeRules {
    let rules = this.byType.get(type);
    if (!rules) {
      rules = new TypeRules(type, this.datatypes);
      this.byType.set(type, rules);
    }
    return rules;
  }
}
