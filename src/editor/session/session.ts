import { type DescriptorManager, PropertySheet, type SheetOptions } from "../../descriptors/index.js";
import { type Problem, PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import type { Document } from "../../factory/index.js";
import type { ModelView } from "../../factory/model-view.js";
import type { Archive } from "../../process/index.js";
import { hunksOf } from "./hunks.js";
import { outlineOf } from "./outline.js";
import { picturesOf } from "./pictures.js";
import type { Command, Overview, Reply } from "./protocol.js";

/** What is being edited. */
export interface Subject {
  file: string;
  document: Document;
  archive?: Archive;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
  save(): Promise<void>;
}

/** The editor without its page: it takes the page's commands, and tells what to show. */
export class EditorSession {
  private readonly sheet: PropertySheet;
  private saved: Map<string, string>;
  private set: string | null = null;
  private revision = 1;
  private overview: Overview | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly options: SheetOptions & { descriptors: DescriptorManager },
  ) {
    this.sheet = new PropertySheet(subject.document, { ...options, depth: 0, maxItems: 100 });
    this.saved = this.texts();
  }

  get dirty(): boolean {
    return this.sheet.dirty;
  }

  async handle(command: Command, knownRevision?: number): Promise<Reply> {
    let outcome: Pick<Reply, "result" | "problem">;
    try {
      outcome = await this.run(command);
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      outcome = { problem: toProblem(error) };
    }
    const { revision, set } = this;
    if (knownRevision !== revision) this.overview ??= this.survey();
    const overview = knownRevision === revision ? undefined : this.overview;
    return {
      ...outcome,
      file: this.subject.file,
      sets: this.options.descriptors.getCustomDescriptorSets(),
      set,
      sheet: this.sheet.getSnapshot(),
      revision,
      overview,
    };
  }

  private async run(command: Command): Promise<Pick<Reply, "result">> {
    const { sheet } = this;
    if (command.type === "select") sheet.select(...command.paths);
    if (command.type === "expand") sheet.expand(command.path, command.open);
    if (command.type === "undo" || command.type === "redo") sheet[command.type]();
    if (command.type === "useSet") {
      this.options.descriptors.loadCustomDescriptorSet(command.name);
      this.set = command.name;
    }
    if (command.type === "save") {
      await this.subject.save();
      this.saved = this.texts();
      sheet.markSaved();
    }
    const result = command.type === "apply" ? sheet.apply(command.edit) : undefined;
    if (result?.ok ?? !["state", "select", "expand"].includes(command.type)) {
      this.revision++;
      this.overview = undefined;
    }
    return { result };
  }

  private texts(): Map<string, string> {
    const { archive, document, file } = this.subject;
    return archive ? archive.documentTexts() : new Map([[file, document.toString()]]);
  }

  private survey(): Overview {
    const { document, archive } = this.subject;
    const { model } = this.sheet;
    const { outline, problems: described } = outlineOf(model);
    const own = document.locate(document.root as object).file;
    // A path means something only in the document that the tree shows.
    const found = this.subject
      .check()
      .map((problem) => (problem.file === own ? problem : { ...problem, path: undefined }));
    const known = new Set(found.map(({ path }) => path));
    return {
      outline,
      pictures: picturesOf(
        document,
        model.view as ModelView,
        document === archive?.definition ? archive.layout?.root : undefined,
      ),
      hunks: [...this.texts()].flatMap(([name, text]) => hunksOf(name, this.saved.get(name) ?? "", text)),
      problems: [...found, ...described.filter(({ path }) => !known.has(path))],
    };
  }
}
