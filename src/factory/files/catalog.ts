import type { ErrorCode } from "../../errors/codes.js";
import type { Place } from "../../errors/problem.js";
import { PropbindError } from "../../errors/propbind-error.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import { besidePath, joinPath, type Resources } from "../../xmlio/resources.js";
import type { Document } from "../api.js";
import type { NamespaceVersions } from "../mapping/model.js";
import type { Declared, MappingFile } from "./grammar.js";

/** All that a mapping file and its includes define, by class name. Of two definitions, the later counts. */
export class Catalog {
  readonly objects = new Map<string, Declared<"object">>();
  readonly multiplexes = new Map<string, Declared<"mapping">>();
  readonly manuals = new Map<string, Declared<"manual">>();
  readonly roots: Declared<"root">[] = [];
  readonly namespaces = new Map<string, NamespaceVersions>();
  private readonly documents = new Map<string, Document>();

  constructor(
    private readonly resources: Resources,
    readonly path: string,
    /** Opens one file, and throws at its first fault. */
    private readonly open: (input: Input, file: string) => Document<MappingFile>,
  ) {
    this.load(joinPath(path), []);
  }

  /** Throws an error at a definition, or at the main file. */
  fail(reason: string, definition?: object, code: ErrorCode = "invalid-mapping"): never {
    const places = [...this.documents.values()].map(
      (document): Place => (definition ? document.locate(definition) : {}),
    );
    throw new PropbindError(code, reason, places.find(({ line }) => line) ?? { file: this.path });
  }

  private load(path: string, including: string[], include?: object): void {
    if (including.includes(path))
      this.fail(`The includes form a cycle: ${[...including, path].join(" → ")}.`, include, "cycle");
    if (this.documents.has(path)) return;
    const input = this.resources.read(path) ?? this.fail(`There is no mapping file "${path}".`, include, "file-error");
    const document = this.open(input, path);
    this.documents.set(path, document);
    for (const definition of document.root.definitions) {
      if (definition.$element === "include")
        this.load(besidePath(path, definition.src), [...including, path], definition);
      else if (definition.$element === "mapping") this.multiplexes.set(definition.baseClass, definition);
      else if (definition.$element === "manual") this.manuals.set(definition.class, definition);
      else if (definition.$element === "root") this.roots.push(definition);
      else if (definition.$element === "namespace") {
        const { prefix, uri, versions = [], optional } = definition;
        this.namespaces.set(prefix, [uri, ...versions, ...(optional ? [""] : [])]);
      } else if (!definition.ignore && !definition.ignored) this.objects.set(definition.class, definition);
    }
  }
}
