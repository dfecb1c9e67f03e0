import { getOwn } from "../xmlio/own-property.js";
import type { Declaration } from "./code.js";
import { Namer, RESERVED_TYPE_NAMES, typeCase, XmlNames } from "./names.js";
import type { GenerateOptions } from "./options.js";
import type { SchemaSet } from "./schema-set.js";
import { documentationOf, type Xsd } from "./xsd.js";

/** What the passes of one generation share. */
export class Context {
  readonly xmlNames: XmlNames;
  /** Each after all that it needs at once. What it needs only inside a function may come later. */
  readonly declarations: Declaration[] = [];
  private readonly namer = new Namer(RESERVED_TYPE_NAMES);
  private readonly typeNames = new Map<Xsd, string>();
  private readonly usedKeys = new Set<string>();

  /** Global types are named first, so that their names never depend on anonymous ones. */
  constructor(
    readonly set: SchemaSet,
    readonly options: GenerateOptions,
  ) {
    this.xmlNames = new XmlNames(set);
    for (const type of [...set.all("complexType"), ...set.all("simpleType")]) this.typeName(type, type.name as string);
    for (const element of set.all("element")) {
      for (const child of element.children)
        if (child.$element === "complexType") this.typeName(child, element.name as string, "Element");
    }
  }

  typeName(type: Xsd, wish: string, suffix = "Type"): string {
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

  /** What `build` makes of a type, kept in `built`. A type that needs itself in order to be built is refused. */
  buildOnce<T>(built: Map<Xsd, T | undefined>, type: Xsd, build: () => T): T {
    if (!built.has(type)) {
      built.set(type, undefined);
      built.set(type, build());
    }
    return built.get(type) ?? this.set.fail(type, "cycle", `The type "${type.name}" derives from itself.`);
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

  doc(...nodes: Xsd[]): string | undefined {
    return this.options.documentation === false ? undefined : nodes.map(documentationOf).find(Boolean);
  }
}
