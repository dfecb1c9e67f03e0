// What a complex type holds, through its groups and its base.

import type { QName } from "../../factory/index.js";
import { ANY_SIMPLE_TYPE, ANY_TYPE } from "./built-in.js";
import type { SchemaFiles } from "./files.js";
import { SOAP_ENCODING_URI } from "./known-schemas.js";
import type { AttributeUse } from "./model.js";
import {
  type Attribute,
  type ComplexType,
  type Content,
  type Element,
  expanded,
  type Group,
  type Particle,
  type Preset,
  type SimpleType,
  type Type,
} from "./model.js";
import { fail, type Source, within } from "./source.js";
import { combined, wildcardOf } from "./wildcards.js";
import { childrenOf, type Xsd } from "./xsd.js";

/** What contents ask of the rest of the schema. */
export interface Resolver {
  readonly files: SchemaFiles;
  /** A complex type is complete only after `complete`. */
  typeNamed(name: QName, from: Source): Type;
  complete(type: Type): void;
  element(source: Source, isGlobal: boolean): Element;
  attribute(source: Source, isGlobal: boolean): Attribute;
  /** `base`, or the simple type inside the restriction, with the facets of that. */
  restricted(base: SimpleType, restriction: Source): SimpleType;
}

/** Groups that hold each other twice over could make a small schema mean more than memory holds. */
const MOST_PARTICLES = 100_000;
/** The same for all types together, each with the attributes and elements that it inherits or takes from groups. */
const MOST_IN_ALL = 3_000_000;

export function presetOf({ fixed, default: fallback }: Xsd): Preset | undefined {
  const value = fixed ?? fallback;
  return value && { ...value, isFixed: fixed !== undefined };
}

export class Contents {
  private particles = 0;
  private total = 0;
  /** What each attribute group holds. It is empty while that is being worked out, which ends a circle. */
  private readonly attributeGroups = new Map<Xsd, Content>();

  constructor(private readonly resolver: Resolver) {}

  fill(type: ComplexType, source: Source): void {
    const [wrapper] = childrenOf(source.node, "simpleContent", "complexContent") as (Xsd | undefined)[];
    const body = within(source, (wrapper && childrenOf(wrapper, "extension", "restriction")[0]) ?? source.node);
    const base = body.node.base ? this.resolver.typeNamed(body.node.base, body) : ANY_TYPE;
    this.resolver.complete(base);
    const isExtension = body.node.$element === "extension";
    const inherited = base.kind === "complex" ? base.whole : undefined;
    const extended = isExtension ? inherited : undefined;

    this.particles = 0;
    const particles = childrenOf(body.node, "group", "sequence", "choice", "all").map((node) =>
      this.particle(within(body, node), []),
    );
    const own: Content = { attributes: [], particles: particles.filter((particle) => !isNothing(particle)) };
    // In SOAP's encoding, an array that only says what its items are still has items.
    const isSoapArray = base.name === "Array" && base.namespace === SOAP_ENCODING_URI;
    if (isSoapArray && !isExtension && own.particles.length === 0) own.particles = inherited?.particles ?? [];
    this.addAttributes(body, own);
    if (wrapper?.$element === "simpleContent" && !extended) {
      const text = base.kind === "simple" ? base : (base.whole.text ?? ANY_SIMPLE_TYPE);
      own.text = isExtension ? text : this.resolver.restricted(text, body);
    }
    const stated = own.attributes.filter(({ use }) => !(isExtension && use === "prohibited"));
    const uses = new Map(
      [...(inherited?.attributes ?? []), ...stated].map((use) => [
        expanded(use.attribute.name, use.attribute.namespace),
        use,
      ]),
    );
    own.attributes = stated.filter(({ use }) => use !== "prohibited");
    const whole: Content = {
      attributes: [...uses.values()].filter(({ use }) => use !== "prohibited"),
      anyAttribute: combined(own.anyAttribute, extended?.anyAttribute, "either"),
      particles: [...(extended?.particles ?? []), ...own.particles],
      text: own.text ?? extended?.text,
    };
    this.count(source, this.particles + whole.particles.length + whole.attributes.length);
    const isMixed =
      (wrapper?.mixed ?? source.node.mixed) === true || (isExtension && base.kind === "complex" && base.mixed);
    Object.assign(type, {
      base,
      derivation: isExtension ? "extension" : "restriction",
      mixed: isMixed && !whole.text,
      own,
      whole,
    });
  }

  private particle(source: Source, groups: readonly Xsd[]): Particle {
    const { files } = this.resolver;
    const { minOccurs = "1", maxOccurs = "1", ref, $element: kind } = source.node;
    const [min, max] = [Number(minOccurs), maxOccurs === "unbounded" ? Number.POSITIVE_INFINITY : Number(maxOccurs)];
    if (!(min >= 0 && max >= 0))
      fail(source, "invalid-value", 'minOccurs and maxOccurs must be numbers, or "unbounded".');
    if (++this.particles > MOST_PARTICLES)
      fail(source, "limit-exceeded", `A type may hold at most ${MOST_PARTICLES} elements and groups.`);
    if (kind === "any") return { min, max, term: wildcardOf(source), source };
    if (kind === "element")
      return {
        min,
        max,
        term: this.resolver.element(ref ? files.find("element", ref, source) : source, ref !== undefined),
        source,
      };
    const group = ref ? files.find("group", ref, source) : source;
    if (groups.includes(group.node)) fail(source, "cycle", `The group "${group.node.name}" holds itself.`);
    const inner = ref ? [...groups, group.node] : groups;
    const parts = childrenOf(group.node, "element", "any", "group", "sequence", "choice", "all")
      .map((node) => this.particle(within(group, node), inner))
      .filter((part) => part.max > 0);
    return ref
      ? { min, max, kind: "sequence", parts, name: group.node.name }
      : { min, max, kind: kind as Group["kind"], parts };
  }

  private count(source: Source, parts: number): void {
    this.total += parts;
    if (this.total > MOST_IN_ALL)
      fail(
        source,
        "limit-exceeded",
        `The types of a schema may hold at most ${MOST_IN_ALL} elements, groups and attributes in all, with what they inherit.`,
      );
  }

  private attributeGroup(group: Source): Content {
    if (!this.attributeGroups.has(group.node)) {
      const content: Content = { attributes: [], particles: [] };
      this.attributeGroups.set(group.node, { ...content, attributes: [] });
      this.addAttributes(group, content);
      this.attributeGroups.set(group.node, content);
    }
    return this.attributeGroups.get(group.node) as Content;
  }

  private addAttributes(holder: Source, content: Content): void {
    const { files } = this.resolver;
    const known = new Set<Attribute>();
    const add = (use: AttributeUse): unknown =>
      known.size < known.add(use.attribute).size && content.attributes.push(use);
    for (const node of childrenOf(holder.node, "attribute", "attributeGroup", "anyAttribute")) {
      const source = within(holder, node);
      const { ref } = node;
      if (node.$element === "anyAttribute")
        content.anyAttribute = combined(wildcardOf(source), content.anyAttribute, "both");
      else if (node.$element === "attribute") {
        const attribute = this.resolver.attribute(
          ref ? files.find("attribute", ref, source) : source,
          ref !== undefined,
        );
        const preset = attribute.preset?.isFixed ? attribute.preset : (presetOf(node) ?? attribute.preset);
        add({ attribute, use: node.use ?? "optional", preset, source });
      } else if (ref) {
        const inner = this.attributeGroup(files.find("attributeGroup", ref, source));
        this.count(source, inner.attributes.length);
        for (const use of inner.attributes) if (use.use !== "prohibited") add(use);
        content.anyAttribute = combined(content.anyAttribute, inner.anyAttribute, "both");
      }
    }
  }
}

/** Whether a type with only this particle is empty. A choice of nothing that must be made is not: nothing satisfies it. */
function isNothing(particle: Particle): boolean {
  if (particle.max === 0 || "term" in particle) return particle.max === 0;
  return particle.parts.length === 0 && (particle.kind !== "choice" || particle.min === 0);
}
