export const XML_URI = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_URI = "http://www.w3.org/2000/xmlns/";
export const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";

/** What the prefixes mean at one place in a document. The default namespace has the prefix "". */
export interface PrefixScope {
  lookup(prefix: string): string | undefined;
}

/** The bindings at one element, which stay as they are when the walk goes on. Elements that declare none share it. */
export class Bindings implements PrefixScope {
  readonly own = new Map<string, string>();

  constructor(
    readonly outer: Bindings | undefined,
    readonly depth: number,
  ) {}

  lookup(prefix: string): string | undefined {
    for (let at: Bindings | undefined = this; at; at = at.outer) {
      const uri = at.own.get(prefix);
      if (uri !== undefined) return uri;
    }
    return undefined;
  }
}

/** Why Namespaces in XML 1.0 forbids binding `prefix` to `uri`, if it does. */
export function bindingFault(prefix: string, uri: string): string | undefined {
  if (prefix === "xmlns" || uri === XMLNS_URI) return "The xmlns prefix and its namespace cannot be declared.";
  if ((prefix === "xml") !== (uri === XML_URI)) return "The xml prefix and its namespace belong only to each other.";
  return prefix !== "" && uri === "" ? `The prefix "${prefix}" cannot be bound to an empty namespace.` : undefined;
}

/** The prefix of a qualified name: "xs" for `xs:int`, and "" for `int`. */
export function prefixOf(name: string): string {
  return name.slice(0, Math.max(name.indexOf(":"), 0));
}

/** A qualified name without its prefix. */
export function localOf(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** The prefix that an attribute declares ("" for `xmlns`), or undefined for any other attribute. */
export function declaredPrefix(attribute: string): string | undefined {
  if (attribute === "xmlns") return "";
  return attribute.startsWith("xmlns:") ? attribute.slice(6) : undefined;
}

/** The bindings in force while walking a document. Every operation takes constant time. */
export class Namespaces implements PrefixScope {
  // An unbound prefix keeps its entry: deleting and adding one key over and over makes V8 rehash a large map each time.
  protected readonly uris = new Map<string, string | undefined>([
    ["", ""],
    ["xml", XML_URI],
  ]);
  private readonly undo: { prefix: string; previous: string | undefined; depth: number }[] = [];
  /** How often a binding has changed. */
  changes = 0;
  /** What is declared here, for keeping. */
  lasting: Bindings | undefined;
  private innermost = -1;
  /** Neighbouring elements mostly have one prefix. */
  private lastPrefix = "";
  private lastUri: string | undefined = "";

  lookup(prefix: string): string | undefined {
    if (prefix !== this.lastPrefix) {
      this.lastPrefix = prefix;
      this.lastUri = this.uris.get(prefix);
    }
    return this.lastUri;
  }

  /** Binds a prefix for the element at `depth` and all that it holds. */
  bind(prefix: string, uri: string, depth: number): void {
    this.undo.push({ prefix, previous: this.uris.get(prefix), depth });
    this.innermost = depth;
    if (this.lasting?.depth !== depth) this.lasting = new Bindings(this.lasting, depth);
    this.lasting.own.set(prefix, uri);
    this.set(prefix, uri);
  }

  /** Ends the bindings of the element at `depth`. */
  leave(depth: number): void {
    while (this.innermost >= depth) {
      const { prefix, previous } = this.undo.pop() as (typeof this.undo)[number];
      this.set(prefix, previous);
      if (this.lasting && this.lasting.depth >= depth) this.lasting = this.lasting.outer;
      this.innermost = this.undo.at(-1)?.depth ?? -1;
    }
  }

  protected set(prefix: string, uri: string | undefined): void {
    this.uris.set(prefix, uri);
    this.changes++;
    this.lastPrefix = prefix;
    this.lastUri = uri;
  }
}
