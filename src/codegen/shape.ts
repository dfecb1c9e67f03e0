import { XML_URI } from "../xmlio/namespaces.js";
import { type Simple, STRING } from "./built-ins.js";
import type { Context } from "./context.js";
import { leavesOf, type Particle, particleOf } from "./particles.js";
import type { SimpleTypes } from "./simple-types.js";
import { childrenOf, XSD_URI, type Xsd } from "./xsd.js";

export interface AttributeUse {
  /** As the mapping spells it. */
  name: string;
  declaration: Xsd;
  use: Xsd;
}

/** What a complex type holds, or what it adds to its base. */
export interface Content {
  attributes: AttributeUse[];
  anyAttribute?: Xsd;
  particles: Particle[];
  text?: Simple;
}

export interface Shape {
  base?: Xsd;
  isExtension: boolean;
  mixed: boolean;
  own: Content;
  whole: Content;
}

/** Works out what each complex type holds, through its groups and its bases. */
export class Shapes {
  private readonly shapes = new Map<Xsd, Shape | undefined>();

  constructor(
    private readonly context: Context,
    private readonly simpleTypes: SimpleTypes,
  ) {}

  of(type: Xsd): Shape {
    return this.context.buildOnce(this.shapes, type, () => this.build(type));
  }

  /** A type and its bases, the nearest first. */
  lineage(type: Xsd): Xsd[] {
    const { base } = this.of(type);
    return base ? [type, ...this.lineage(base)] : [type];
  }

  private build(type: Xsd): Shape {
    const { set } = this.context;
    const [wrapper] = childrenOf(type, "simpleContent", "complexContent") as (Xsd | undefined)[];
    const body = (wrapper && childrenOf(wrapper, "extension", "restriction")[0]) ?? type;
    const named = body.base && body.base.namespace !== XSD_URI ? set.find("type", body.base, body) : undefined;
    const base = named?.$element === "complexType" ? named : undefined;
    const inherited = base && this.of(base);
    const isExtension = body.$element === "extension";
    const particles = childrenOf(body, "group", "sequence", "choice", "all").map((node) => particleOf(set, node));
    const own: Content = {
      attributes: [],
      particles: particles.filter((particle) => particle.max > 0 && leavesOf(particle).length > 0),
    };
    this.addAttributes(body, own, []);
    const extendsAnything = isExtension && !named && body.base?.local === "anyType";
    if (extendsAnything) {
      const wildcard: Xsd = { $element: "any", annotations: [], children: [] };
      own.particles.unshift({ term: wildcard, use: wildcard, min: 0, max: Number.POSITIVE_INFINITY });
      own.anyAttribute ??= wildcard;
    }
    if (wrapper?.$element === "simpleContent" && !(inherited && isExtension)) {
      const text =
        childrenOf(body, "simpleType").length > 0
          ? this.simpleTypes.of(body, undefined)
          : inherited
            ? (inherited.whole.text ?? STRING)
            : this.simpleTypes.of(body, body.base);
      own.text = isExtension ? text : this.simpleTypes.restricted(text, body);
    }
    const extended = isExtension ? inherited?.whole : undefined;
    const attributes = new Map(
      [...(inherited?.whole.attributes ?? []), ...own.attributes].map((attribute) => [attribute.name, attribute]),
    );
    const whole: Content = {
      attributes: [...attributes.values()].filter(({ use }) => use.use !== "prohibited"),
      anyAttribute: own.anyAttribute ?? extended?.anyAttribute,
      particles: [...(extended?.particles ?? []), ...own.particles],
      text: own.text ?? extended?.text,
    };
    const mixed =
      (wrapper?.mixed ?? type.mixed ?? false) || (isExtension && inherited?.mixed === true) || extendsAnything;
    return { base, isExtension, mixed: mixed && !whole.text, own, whole };
  }

  private addAttributes(node: Xsd, content: Content, groups: Xsd[]): void {
    const { set, xmlNames } = this.context;
    for (const use of childrenOf(node, "attribute", "attributeGroup", "anyAttribute")) {
      const { ref } = use;
      if (use.$element === "anyAttribute") content.anyAttribute ??= use;
      else if (ref?.namespace === XML_URI) {
        for (const local of use.$element === "attribute" ? [ref.local] : ["base", "lang", "space"])
          content.attributes.push({ name: `xml:${local}`, declaration: use, use });
      } else if (use.$element === "attribute") {
        const declaration = ref ? set.find("attribute", ref, use) : use;
        if (declaration.name === undefined) set.fail(use, "missing-value", "An attribute needs a name or a ref.");
        content.attributes.push({ name: xmlNames.of(declaration), declaration, use });
      } else if (ref) {
        const group = set.find("attributeGroup", ref, use);
        if (!groups.includes(group)) this.addAttributes(group, content, [...groups, group]);
      }
    }
  }
}
