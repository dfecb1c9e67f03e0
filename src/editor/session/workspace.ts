import { type Edit, type EditResult, PropertySheet, type SheetOptions } from "../../descriptors/index.js";
import type { ModelView } from "../../descriptors/model-view.js";
import { newKeySuffix } from "../../descriptors/sheet/create.js";
import type { Problem } from "../../errors/index.js";
import { reasonOf } from "../../errors/propbind-error.js";
import type { Document } from "../../factory/index.js";
import type { Archive } from "../../process/index.js";
import { hunksOf } from "./hunks.js";
import { Objects } from "./objects.js";
import { diagramOf, picturesOf } from "./pictures.js";
import type { Overview } from "./protocol.js";
import { editOf, type RecordedEdit, stepOf } from "./steps.js";

/** What is being edited. */
export interface Subject {
  file: string;
  document: Document;
  archive?: Archive;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
  save(): Promise<void>;
  /** Whether the disk no longer has what was opened or last saved. */
  hasChanged(): Promise<boolean>;
}

/** Counted across workspaces, so that no id of a file's earlier reading can stand for an object of a later one. */
let lastId = 0;

/** One reading of a file, with the edits made to it. */
export class Workspace {
  readonly sheet: PropertySheet;
  private readonly ids = new WeakMap<object, number>();
  /** By the sheet's step of undo. */
  private readonly steps = new WeakMap<object, RecordedEdit>();
  private readonly keySuffix = newKeySuffix();
  private savedTexts: Map<string, string>;
  private savedSteps: readonly object[] = [];
  private cachedObjects: Objects | undefined;
  private cachedOverview: Overview | undefined;

  constructor(
    readonly subject: Subject,
    options: SheetOptions,
  ) {
    this.sheet = new PropertySheet(subject.document, { ...options, depth: 0, maxItems: 100, compact: true });
    this.savedTexts = this.texts();
  }

  get objects(): Objects {
    this.cachedObjects ??= new Objects(this.sheet.model, (object) => {
      if (!this.ids.has(object)) this.ids.set(object, ++lastId);
      return this.ids.get(object) as number;
    });
    return this.cachedObjects;
  }

  get overview(): Overview {
    this.cachedOverview ??= this.survey();
    return this.cachedOverview;
  }

  /** The edits since the last save. */
  get unsaved(): RecordedEdit[] {
    const saved = new Set(this.savedSteps);
    return this.sheet.steps.filter((step) => !saved.has(step)).map((step) => this.steps.get(step) as RecordedEdit);
  }

  /** The edits that were saved, and have been undone since. */
  get withdrawn(): RecordedEdit[] {
    const done = new Set(this.sheet.steps);
    return this.savedSteps.filter((step) => !done.has(step)).map((step) => this.steps.get(step) as RecordedEdit);
  }

  /** Call it when the model or its descriptors have changed. */
  refresh(): void {
    this.cachedObjects = undefined;
    this.cachedOverview = undefined;
  }

  apply(edit: Edit, keySuffix = this.keySuffix): EditResult {
    const step = { ...stepOf(this.objects, edit), keySuffix };
    this.sheet.model.settings.keySuffix = keySuffix;
    const result = this.sheet.apply(edit);
    const last = this.sheet.steps.at(-1);
    if (last && !this.steps.has(last)) this.steps.set(last, step);
    if (result.ok) this.refresh();
    return result;
  }

  /** Makes edits of another reading again, and tells of each that no longer fits. */
  replay(steps: readonly RecordedEdit[]): string[] {
    return steps.flatMap((step) => {
      try {
        const { ok, problems } = this.apply(editOf(this.objects, step), step.keySuffix ?? "");
        return ok ? [] : `${step.description}. ${problems[0].message}`;
      } catch (error) {
        return `${step.description}. ${reasonOf(error)}`;
      }
    });
  }

  async save(): Promise<void> {
    await this.subject.save();
    this.savedTexts = this.texts();
    this.savedSteps = [...this.sheet.steps];
    this.sheet.markSaved();
  }

  private texts(): Map<string, string> {
    const { archive, document, file } = this.subject;
    return archive ? archive.documentTexts() : new Map([[file, document.toString()]]);
  }

  private survey(): Overview {
    const { document, archive, file } = this.subject;
    const texts = this.texts();
    const view = this.sheet.model.view as ModelView;
    const { outline, problems: described } = this.objects;
    const own = document.locate(document.root as object).file;
    // A path means something only in the document that the tree shows.
    const found = this.subject
      .check()
      .map((problem) => (problem.file === own ? problem : { ...problem, path: undefined }));
    const known = new Set(found.map(({ path }) => path));
    return {
      outline,
      pictures: picturesOf(document, view, document === archive?.definition ? archive.layout?.root : undefined),
      diagram: diagramOf(document, view, archive ? undefined : texts.get(file)),
      hunks: [...texts].flatMap(([name, text]) => hunksOf(name, this.savedTexts.get(name) ?? "", text)),
      problems: [...found, ...described.filter(({ path }) => !known.has(path))],
    };
  }
}
