import { Entries, type Expression, optionsOf } from "../../schema/mapping/expression.js";
import { Namer } from "../../schema/mapping/names.js";
import { localOf, XML_URI } from "../../xmlio/namespaces.js";

/** The namespaces that one sample uses, each with its prefix there, and its root element. */
export interface Usage {
  prefixes: Map<string, string>;
  root: { local: string; namespace: string };
}

/** The namespaces of the samples, and how the mapping writes the names in them. */
export class Vocabulary {
  /** For each namespace, all its versions. The first is the one that is written. */
  private readonly versions = new Map<string, string[]>();
  private readonly prefixes = new Map<string[], string>();
  private readonly wishes = new Map<string, string>();
  private readonly namer = new Namer(["xml", "xmlns", "xsi", "__proto__"]);
  private readonly own: string[];

  /** Two namespaces are versions of one if no sample has both, and they hold the same root or differ only in numbers. */
  constructor(samples: readonly Usage[]) {
    const withoutNumbers = (uri: string): string => uri.replace(/\d+(\.\d+)*/g, "0");
    const rootsIn = (uri: string): string[] =>
      samples.filter(({ root }) => root.namespace === uri).map(({ root }) => root.local);
    const meet = (a: string, b: string): boolean => samples.some(({ prefixes }) => prefixes.has(a) && prefixes.has(b));
    const areAkin = (a: string, b: string): boolean =>
      withoutNumbers(a) === withoutNumbers(b) || rootsIn(a).some((root) => rootsIn(b).includes(root));
    for (const [uri, prefix] of samples.flatMap(({ prefixes }) => [...prefixes])) {
      if (prefix !== "" && !this.wishes.has(uri)) this.wishes.set(uri, prefix);
      if (this.versions.has(uri)) continue;
      const groups = [...new Set(this.versions.values())];
      const group = groups.find((all) => areAkin(all[0], uri) && !all.some((each) => meet(each, uri))) ?? [];
      group.push(uri);
      this.versions.set(uri, group);
    }
    this.own = this.versions.get(samples[0].root.namespace) as string[];
  }

  element(name: string, uri: string): string {
    const group = this.versions.get(uri);
    if (group === this.own) return localOf(name);
    return group?.includes("") ? `:${localOf(name)}` : this.attribute(name, uri);
  }

  attribute(name: string, uri: string): string {
    const group = this.versions.get(uri);
    if (uri === "" || !group || uri === XML_URI) return name;
    if (!this.prefixes.has(group)) this.prefixes.set(group, this.namer.take(this.wishes.get(uri) ?? "ns"));
    return `${this.prefixes.get(group)}:${localOf(name)}`;
  }

  /** The mapper's options, or undefined if it needs none. */
  options(): Expression | undefined {
    const serialize = (group: string[]): Expression => (group.length === 1 ? group[0] : group);
    const entries = [...this.prefixes].map(([group, prefix]) => [prefix, serialize(group)] as const);
    return optionsOf({
      namespace: this.own.some((uri) => uri !== "") && serialize(this.own),
      namespaces: entries.length > 0 && new Entries(entries),
    });
  }
}
