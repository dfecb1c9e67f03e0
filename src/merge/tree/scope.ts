import { XML_URI } from "../../xmlio/namespaces.js";

export interface Binding {
  /** As the declaration has it. */
  uri: string;
  /** The same, or the base's URI where this document has renamed the namespace. Names are compared by this. */
  namespace: string;
}

/** The prefixes that are bound at an element. Unlike the scanner's, it lasts beyond the element's end tag. */
export class Scope {
  constructor(
    readonly outer: Scope | undefined,
    readonly declared: Map<string, Binding>,
  ) {}

  static top(): Scope {
    const bindings = Object.entries({ "": "", xml: XML_URI });
    return new Scope(undefined, new Map(bindings.map(([prefix, uri]) => [prefix, { uri, namespace: uri }])));
  }

  lookup(prefix: string): Binding | undefined {
    let scope: Scope | undefined = this;
    while (scope && !scope.declared.has(prefix)) scope = scope.outer;
    return scope?.declared.get(prefix);
  }

  /** The prefixes that mean a namespace here, the nearest first. */
  prefixesOf(namespace: string): string[] {
    const prefixes: string[] = [];
    for (let scope: Scope | undefined = this; scope; scope = scope.outer)
      for (const prefix of scope.declared.keys())
        if (this.lookup(prefix)?.namespace === namespace) prefixes.push(prefix);
    return prefixes;
  }
}
