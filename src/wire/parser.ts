import type { Problem } from "../errors/index.js";
import { type Choice, type Document, type Mapper, type ReadOptions, type Resources, x } from "../factory/index.js";
import { createMapper } from "../factory/internal.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { besidePath, joinPath } from "../xmlio/resources.js";
import type { Binding } from "./binding.js";
import { DEFAULT_BINDINGS } from "./default-bindings.js";
import type { Definition } from "./value-syntax.js";

/** An element that holds definitions: a root, or one of the contexts in it. */
export interface Section extends Definition {
  definitions: Definition[];
}

/** The options of `parseWire`. */
export interface WireOptions extends ReadOptions {
  /** Where `<import resource>` and `<properties resource>` are found. */
  resources?: Resources;
}

/** A wire file. It is a document like any other, and its problems include those of what it imports. */
export interface WireDefinition extends Document<Section> {
  /** @internal */
  readonly bindings: ReadonlyMap<string, Binding>;
  /** @internal By the `<import>` that names it. */
  readonly imports: Map<object, WireDefinition>;
  /** @internal */
  readonly resources: Resources | undefined;
}

/** The sections whose objects last for one unit of work. */
export const SHORT_LIVED = ["environment", "transaction-context"];
const ROOTS = ["objects", "jbpm-configuration", "contexts", "environment-factory"];
export const SECTIONS = [...ROOTS, "process-engine-context", "jbpm-context", ...SHORT_LIVED];

function mapperFor(bindings: ReadonlyMap<string, Binding>): Mapper<Section> {
  const common = {
    name: x.attribute(),
    init: x.attribute(x.enum(["lazy", "required", "eager", "immediate"])),
    scope: x.attribute(x.enum(["singleton", "prototype"])),
  };
  const values = x.choice(() => members) as unknown as Choice<Definition>;
  const members = Object.fromEntries(
    [...bindings].map(([tag, binding]) => [
      tag,
      x.object({ ...common, ...binding.fields?.(values) }, { name: `wire.${tag}` }),
    ]),
  );
  const Import = x.object({ resource: x.attribute().required() }, { name: "wire.import" });
  const sections = (tags: string[]): object => Object.fromEntries(tags.map((tag) => [tag, Section]));
  const Section = x.object(
    {
      ...x.attributes("jndi-name spring"),
      definitions: x.list(x.choice(() => ({ ...sections(SECTIONS), import: Import, ...members }))),
    },
    { name: "wire.Section" },
  );
  return x.mapper(x.choice(sections(ROOTS)), {
    namespace: ["", /^https?:\/\/jbpm\.org\/.*(cfg|wire)/],
  }) as Mapper<Section>;
}

/** Reads wire files. Each parser has its own bindings, which start as the standard ones. */
export class WireParser {
  private bindings = DEFAULT_BINDINGS;
  private cached: Mapper<Section> | undefined;

  /** Adds a binding, or replaces the one that the tag has. */
  bind<D>(tag: string, binding: Binding<D>): this {
    return this.use(new Map(this.bindings).set(tag, binding as Binding));
  }

  unbind(tag: string): this {
    return this.use(new Map([...this.bindings].filter(([each]) => each !== tag)));
  }

  get mapper(): Mapper<Section> {
    this.cached ??= mapperFor(this.bindings);
    return this.cached;
  }

  /** A tag with no binding is kept, and is a problem. */
  parse(input: Input, options: WireOptions = {}): WireDefinition {
    return this.parseFile(input, options, [joinPath(options.file ?? "")]);
  }

  private use(bindings: ReadonlyMap<string, Binding>): this {
    this.bindings = bindings;
    this.cached = undefined;
    return this;
  }

  /** `chain` is the files that led here, and `seen` all that were imported. Each is imported once. */
  private parseFile(input: Input, options: WireOptions, chain: string[], seen = new Set<string>()): WireDefinition {
    const { resources, file = "" } = options;
    const document = Object.assign(this.mapper.open(input, options), {
      bindings: this.bindings,
      imports: new Map(),
      resources,
    });
    const report = (element: object, code: string, severity: Problem["severity"], message: string): void => {
      const problem = { code, severity, message, ...document.locate(element) };
      document.problems.push(problem);
      options.onProblem?.(problem);
    };
    const elements = [...document.root.definitions];
    for (const element of elements) {
      if (SECTIONS.includes(element.$element)) elements.push(...(element as Section).definitions);
      const { resource } = element as { resource?: string };
      if (element.$element !== "import" || resource === undefined) continue;
      const path = [joinPath(resource), besidePath(file, resource)].find((each) => resources?.read(each) !== undefined);
      if (path === undefined)
        report(
          element,
          "file-error",
          resources ? "error" : "warning",
          `The import "${resource}" is not in the resources.`,
        );
      else if (chain.includes(path))
        report(element, "cycle", "error", `The imports form a cycle: ${[...chain, path].filter(Boolean).join(" → ")}.`);
      else if (seen.size < seen.add(path).size) {
        const imported = this.parseFile(
          resources?.read(path) as Input,
          { ...options, file: path },
          [...chain, path],
          seen,
        );
        document.imports.set(element, imported);
        for (const problem of imported.problems) document.problems.push(problem);
      }
    }
    return document;
  }
}

const standard = /* @__PURE__ */ new WireParser();

/** Wire files with the standard bindings, for tools. `parseWire` also follows imports. */
export const wireFiles: Mapper<Section> = /* @__PURE__ */ createMapper(() => standard.mapper.mapping);

/** Reads `<objects>`, or the `<jbpm-configuration>` of jBPM 3 or 4, with the standard bindings. */
export function parseWire(input: Input, options?: WireOptions): WireDefinition {
  return standard.parse(input, options);
}
