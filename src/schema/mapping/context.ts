import { getOwn } from "../../xmlio/own-property.js";
import type { Components } from "../components/components.js";
import type { ComplexType, Type } from "../components/model.js";
import type { Source } from "../components/source.js";
import { documentationOf } from "../components/xsd.js";
import type { Simple } from "./built-ins.js";
import { type Declaration, Declared } from "./expression.js";
import { Namer, RESERVED_TYPE_NAMES, typeCase, XmlNames } from "./names.js";
import type { GenerateOptions } from "./options.js";
import { SimpleTypes } from "./simple-types.js";
import { Survey } from "./survey.js";

/** What the passes that make one mapping share. */
export class Context {
  readonly xmlNames: XmlNames;
  readonly simpleTypes: SimpleTypes;
  readonly survey: Survey;
  /** Each after all that it needs at once. What it needs only inside a function may come later. */
  readonly declarations: Declaration[] = [];
  /** The property of each type with simple content that holds it. */
  readonly textProperties = new Map<ComplexType, string>();
  private readonly namer = new Namer(RESERVED_TYPE_NAMES);
  private readonly typeNames = new Map<Type, string>();
  private readonly usedKeys = new Set<string>();

  /** Global types are named first, so that their names never depend on anonymous ones. */
  constructor(
    readonly components: Components,
    readonly options: GenerateOptions,
  ) {
    this.xmlNames = new XmlNames(components.files);
    this.survey = new Survey(components);
    this.simpleTypes = new SimpleTypes({
      integersAreNumbers: options.integers === "number",
      declare: (type, built) => this.declareSimple(type, built),
    });
    for (const kind of ["complex", "simple"])
      for (const type of components.types.values()) if (type.kind === kind) this.typeName(type);
    for (const element of components.elements.values())
      if (element.type.kind === "complex" && this.survey.holderOf(element.type) === element)
        this.typeName(element.type, element.name, "Element");
  }

  private declareSimple(type: Type, built: Simple): Simple {
    const name = this.typeName(type);
    this.declarations.push({ kind: "codec", name, code: built.code, type: built.type, doc: this.doc(type.source) });
    return { ...built, code: new Declared(name), type: built.family === "qname" ? built.type : name };
  }

  typeName(type: Type, wish: string = type.name ?? "", suffix = "Type"): string {
    if (!this.typeNames.has(type)) {
      const { stripPrefix = "" } = this.options;
      const stem =
        wish.startsWith(stripPrefix) && /^\p{Lu}/u.test(wish.slice(stripPrefix.length))
          ? wish.slice(stripPrefix.length)
          : wish;
      this.typeNames.set(type, this.newName(this.option("rename", wish) || stem, suffix));
    }
    return this.typeNames.get(type) as string;
  }

  newName(wish: string, suffix = "Type"): string {
    return this.namer.take(typeCase(wish), suffix);
  }

  /** The entry of `rename` or `references` for the first of these keys that has one. */
  option(table: "rename" | "references", ...keys: string[]): string | false | undefined {
    const key = keys.find((each) => getOwn(this.options[table], each) !== undefined);
    this.usedKeys.add(`${table} ${key}`);
    return key === undefined ? undefined : this.options[table]?.[key];
  }

  /** Entries of the options that matched nothing, which are most likely misspelt. */
  unusedOptions(): string[] {
    const tables = ["rename", "references"] as const;
    return tables.flatMap((table) =>
      Object.keys(this.options[table] ?? {}).filter((key) => !this.usedKeys.has(`${table} ${key}`)),
    );
  }

  doc(...sources: (Source | undefined)[]): string | undefined {
    if (this.options.documentation === false) return undefined;
    return sources.map((source) => source && documentationOf(source.node)).find(Boolean);
  }
}
