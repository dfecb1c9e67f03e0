import { invalidArgument } from "../errors/invalid-argument.js";
import type { Problem } from "../errors/problem.js";
import { inFile } from "../errors/propbind-error.js";
import { isPlainObject } from "../iterators/members.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { Document, DocumentSet } from "./api.js";
import type { OpenDocument } from "./document.js";
import type { Target } from "./read/links.js";
import type { Origins } from "./read/origins.js";
import type { Reader } from "./read/reader.js";
import { lookupAmong, namespaceNamedBy, targetNamespaceOf } from "./sets/lookup.js";
import { CurrentFile, type Linked, neighboursOf } from "./sets/neighbours.js";

/** A file that has been read, and whose references are not yet resolved. */
export interface Opening<T> {
  reader: Reader;
  finish(): Document<T>;
}

type Member<T> = Linked & { document: OpenDocument<T> };

/** Resolves the references of all files, once each has been read. */
function link<T>(openings: Map<string, Opening<T>>): Member<T>[] {
  const files = [...openings].map(([name, { reader, finish }]) => {
    const { links, origins } = reader.context;
    links.prepare();
    return { name, finish, links, outline: (origins as Origins).outline, namespace: targetNamespaceOf(reader.root) };
  });
  return files.map((file) => {
    const { name, links, outline } = file;
    const [targets, bare] = [new Map<unknown, Target>(), new Set<unknown>()];
    links.lookUpInSet = lookupAmong(
      file,
      files.filter((other) => other !== file),
      ({ start }, text) => namespaceNamedBy(text, outline, () => outline.elementAt(start)),
      (target, text) => {
        targets.set(target.object, target);
        if (!text.includes(":")) bare.add(target.object);
      },
    );
    return { name, targets, bare, document: file.finish() as OpenDocument<T> };
  });
}

class OpenSet<T> implements DocumentSet<T> {
  readonly documents: ReadonlyMap<string, Document<T>>;
  readonly #members: Member<T>[];
  /** The text that each file has on its disk. Undefined where opening has already repaired or migrated it. */
  readonly #stored = new Map<string, string | undefined>();
  /** While a call goes over all files, they share what each has found of the others. */
  #shared: CurrentFile[] | undefined;

  constructor(members: Member<T>[]) {
    this.#members = members;
    this.documents = new Map(members.map(({ name, document }) => [name, document]));
    const documents = members.map(({ document }) => document as OpenDocument<unknown>);
    for (const [index, { name, document }] of members.entries()) {
      const isRewritten = document.problems.some(({ code }) => code === "repaired" || code === "migrated");
      this.#stored.set(name, isRewritten ? undefined : document.state.opened.text);
      const neighbours = () => this.#overAll((files) => neighboursOf(files[index], files));
      document.join({ documents, neighbours });
    }
  }

  check(): Problem[] {
    const problemsOf = ({ name, document }: Member<T>): Problem[] =>
      document.check().map((each) => ({ ...each, file: name }));
    return this.#overAll(() => this.#members.flatMap(problemsOf));
  }

  changed(): string[] {
    const isChanged = ({ name, document }: Member<T>): boolean =>
      inFile(name, () => document.toString()) !== this.#stored.get(name);
    return this.#overAll(() => this.#members.filter(isChanged).map(({ name }) => name));
  }

  markSaved(name: string, text: string): void {
    this.#stored.set(name, text);
  }

  #overAll<R>(work: (files: CurrentFile[]) => R): R {
    const outer = this.#shared;
    this.#shared ??= this.#members.map(
      (each) => new CurrentFile(each, each.document.root, each.document.state.baseline),
    );
    try {
      return work(this.#shared);
    } finally {
      this.#shared = outer;
    }
  }
}

export function openSet<T>(
  inputs: Readonly<Record<string, Input>> | ReadonlyMap<string, Input>,
  start: (input: Input, file: string) => Opening<T>,
): DocumentSet<T> {
  if (!(inputs instanceof Map) && !isPlainObject(inputs)) invalidArgument(inputs, "the files by their names");
  const entries: [string, Input][] = inputs instanceof Map ? [...inputs] : Object.entries(inputs);
  return new OpenSet(link(new Map(entries.map(([name, input]) => [name, start(input, name)]))));
}
