import { XML_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { internalize, parseName } from "../../xmlio/scan/names.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import { mappingError } from "../mapping/inheritance.js";
import type { ElementType, FieldDefinition, MapperOptions, NamespaceVersions } from "../mapping/model.js";
import { FieldPlan, type Plan, type Planner } from "./plan.js";
import { planType } from "./plan-type.js";

/** A mapping's namespaces and the plans of its types. A type is planned when a document first needs it. */
export class Mapping implements Planner {
  /** The namespace that each of the mapping's prefixes is written with. */
  readonly prefixes: Record<string, string> = {};
  private readonly versions = new Map<string, readonly (string | RegExp)[]>();
  private readonly attributeNames = new Map<string, XmlName>();
  private readonly elementNames = new Map<string, XmlName>();
  private readonly plans = new Map<ElementType, Plan>();
  /** The children of an untyped tree as a field, so that one walk serves trees and typed objects. */
  readonly treeChildren: FieldPlan;
  /** The `Mapper` that was made of it. */
  mapper: object | undefined;
  private rootField: FieldPlan | undefined;

  constructor(
    readonly rootDefinition: FieldDefinition,
    readonly options: MapperOptions,
  ) {
    const all: Record<string, NamespaceVersions> = {
      "": options.namespace ?? "",
      xml: XML_URI,
      xsi: XSI_URI,
      ...options.namespaces,
    };
    for (const [prefix, given] of Object.entries(all)) {
      const versions = [given].flat().map((uri) => (typeof uri === "string" ? internalize(uri) : uri));
      this.versions.set(prefix, versions);
      this.prefixes[prefix] = versions[0] as string;
    }
    this.treeChildren = new FieldPlan(this, "children", { kind: "mixed" });
  }

  /** The field that holds the root element. */
  get root(): FieldPlan {
    this.rootField ??= new FieldPlan(this, "", this.rootDefinition);
    return this.rootField;
  }

  planOf(type: ElementType): Plan {
    let plan = this.plans.get(type);
    if (!plan) {
      if (!type?.kind)
        mappingError("A field has no type. If its type is defined further down, write the field as a getter.");
      plan = planType(this, type, this.options.extensions);
      this.plans.set(type, plan);
    }
    return plan;
  }

  /** The version of a namespace that the mapping's names carry. */
  canonical(uri: string): string {
    if (uri === this.prefixes[""]) return uri;
    for (const versions of this.versions.values()) {
      if (versions.some((version) => (typeof version === "string" ? version === uri : version.test(uri))))
        return versions[0] as string;
    }
    return uri;
  }

  /** Whether a namespace is among the versions by its very name, and not by a pattern. */
  lists(uri: string): boolean {
    return [...this.versions.values()].some((versions) => versions.includes(uri));
  }

  prefixOf(canonical: string): string | undefined {
    return Object.keys(this.prefixes).find((prefix) => this.prefixes[prefix] === canonical);
  }

  /** Resolves a name of the mapping. A leading colon says that an element is in no namespace. */
  nameOf(lexical: string, isAttribute: boolean): XmlName {
    const names = isAttribute ? this.attributeNames : this.elementNames;
    return names.get(lexical) ?? (names.set(lexical, this.resolve(lexical, isAttribute)).get(lexical) as XmlName);
  }

  private resolve(lexical: string, isAttribute: boolean): XmlName {
    const bare = lexical.startsWith(":");
    const name = parseName(bare ? lexical.slice(1) : lexical) ?? mappingError(`"${lexical}" is not a valid XML name.`);
    if (bare || (isAttribute && name.prefix === "")) return new XmlName(name.local, "");
    const versions =
      this.versions.get(name.prefix) ?? mappingError(`The mapper's namespaces lack the prefix of "${lexical}".`);
    return new XmlName(name.qualified, versions[0] as string);
  }
}
