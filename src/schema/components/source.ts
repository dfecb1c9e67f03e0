import type { Place } from "../../errors/problem.js";
import { PropbindError } from "../../errors/propbind-error.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import { schemasIn, type Xsd, xsdFiles } from "./xsd.js";

/** One `<schema>` element. */
export class SchemaDocument {
  private places: Map<Xsd, Place> | undefined;

  constructor(
    readonly root: Xsd,
    /** Its own, or that of the schema that includes it. */
    readonly namespace: string,
    readonly file: string,
    private readonly input: Input,
    /** Its place among the schemas of its file. */
    private readonly index: number,
  ) {}

  /** Noting where each element is would slow down every load, so the file is opened again when a place is needed. */
  locate(node: Xsd): Place {
    if (!this.places) {
      const document = xsdFiles.open(this.input, { file: this.file });
      const twins = new Map([[this.root, schemasIn(document.root)[this.index]]]);
      for (const [own, twin] of twins)
        for (const [at, child] of own.children.entries()) twins.set(child, twin.children[at]);
      this.places = new Map([...twins].map(([own, twin]) => [own, document.locate(twin)]));
    }
    return this.places.get(node) ?? { file: this.file };
  }
}

/** Where a component is declared. */
export interface Source {
  readonly node: Xsd;
  readonly document: SchemaDocument;
  /** Inside a redefinition: the component that it replaces. */
  readonly replaces?: Source;
}

/** The source of an element inside another. */
export function within(outer: Source, node: Xsd): Source {
  return { node, document: outer.document, replaces: outer.replaces };
}

export function fail({ node, document }: Source, code: string, reason: string): never {
  throw new PropbindError(code, reason, document.locate(node));
}
