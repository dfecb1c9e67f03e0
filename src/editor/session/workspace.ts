import { PropertySheet, type SheetOptions } from "../../descriptors/index.js";
import type { ModelIndex } from "../../descriptors/model-index.js";
import type { Problem } from "../../errors/index.js";
import { groupBy } from "../../iterators/group-by.js";
import { diagramOf } from "./diagram.js";
import { hunksOf } from "./hunks.js";
import { Objects } from "./objects.js";
import { picturesOf } from "./pictures.js";
import type { Overview } from "./protocol.js";
import { SourceMap } from "./source-map.js";
import { type Subject, type Texts, textsOf } from "./subject.js";
import { Vocabulary } from "./vocabulary.js";

/** What the file had when it was read or last saved. */
export interface Saved {
  texts: Texts;
  problems: Problem[];
}

/** All that is worked out once for each state of the model. */
interface Cache {
  texts?: Texts;
  objects?: Objects;
  problems?: Problem[];
  sourceMap?: SourceMap;
  vocabulary?: Vocabulary;
}

/** Counted across workspaces, so that no id of a file's earlier reading can stand for an object of a later one. */
let lastId = 0;

/** One reading of a text, with the edits made to it. */
export class Workspace {
  readonly sheet: PropertySheet;
  private readonly ids = new WeakMap<object, number>();
  private cache: Cache = {};

  constructor(
    readonly subject: Subject,
    options: SheetOptions,
  ) {
    this.sheet = new PropertySheet(subject.document, { ...options, depth: 0, maxItems: 100, compact: true });
  }

  get texts(): Texts {
    this.cache.texts ??= textsOf(this.subject);
    return this.cache.texts;
  }

  get objects(): Objects {
    this.cache.objects ??= new Objects(this.sheet.model, (object) => {
      if (!this.ids.has(object)) this.ids.set(object, ++lastId);
      return this.ids.get(object) as number;
    });
    return this.cache.objects;
  }

  get vocabulary(): Vocabulary {
    this.cache.vocabulary ??= new Vocabulary(this.sheet.model);
    return this.cache.vocabulary;
  }

  get problems(): Problem[] {
    this.cache.problems ??= this.sheet.checkBeside(this.ownProblems());
    return this.cache.problems;
  }

  /** Call it when the model or its descriptors have changed. */
  refresh(): void {
    this.cache = {};
  }

  /** The errors that it has more often than the saved file had. Their places may have moved, so those do not count. */
  newErrors(saved: Saved): Problem[] {
    const kindsOf = (problems: Problem[]): Map<string, Problem[]> =>
      groupBy(
        problems.filter(({ severity }) => severity === "error"),
        ({ code, message }) => `${code} ${message}`,
      );
    const old = kindsOf(saved.problems);
    return [...kindsOf(this.problems)].flatMap(([kind, errors]) => errors.slice(old.get(kind)?.length ?? 0));
  }

  overview(saved: Saved): Overview {
    const { document, archive, file, limits } = this.subject;
    const { index, text } = this;
    return {
      outline: this.objects.outline,
      pictures: picturesOf(document, index, document === archive?.definition ? archive.layout?.root : undefined),
      diagram: diagramOf(document, index, text, limits),
      hunks: [...this.texts].flatMap(([name, now]) => hunksOf(name || file, saved.texts.get(name) ?? "", now)),
      problems: this.problems,
      comments: text.includes("<!--") ? [...this.sourceMap.comments] : [],
    };
  }

  private get index(): ModelIndex {
    return this.sheet.model.index as ModelIndex;
  }

  /** That of the document that the tree shows. */
  private get text(): string {
    const { archive, document } = this.subject;
    return this.texts.get(archive?.pathOf(document) ?? "") as string;
  }

  private get sourceMap(): SourceMap {
    this.cache.sourceMap ??= new SourceMap(this.text, this.index, this.subject.limits);
    return this.cache.sourceMap;
  }

  /** Those of the schema or the mapping, each with the property path that leads to its row. */
  private ownProblems(): Problem[] {
    const { subject } = this;
    if (subject.validate)
      return subject
        .validate(this.text)
        .map((problem) => ({ ...problem, path: this.sourceMap.pathAt(problem.line ?? 1, problem.column ?? 1) }));
    const own = subject.document.locate(subject.document.root as object).file;
    // A path means something only in the document that the tree shows.
    return subject.check().map((problem) => (problem.file === own ? problem : { ...problem, path: undefined }));
  }
}
