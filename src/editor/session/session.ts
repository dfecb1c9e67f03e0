import type { DescriptorManager, Edit, EditResult, SheetOptions, SheetSnapshot } from "../../descriptors/index.js";
import { parseEdit } from "../../descriptors/sheet/edits/parse-edit.js";
import { PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import { definitionsOf } from "../../factory/internal.js";
import { addressOf, entryAt } from "./addresses.js";
import { describeLeftover, type Journal, type Leftover, type Unsaved } from "./journal.js";
import { type Journal1, replay } from "./journal-1.js";
import { KeptDrafts } from "./kept-drafts.js";
import { Conflicts, type EditedText, editedTexts } from "./merging.js";
import { type Command, isWithin, type Overview, type Reply, type Request, type Status } from "./protocol.js";
import type { Subject, Texts } from "./subject.js";
import { Timeline } from "./timeline.js";
import { type Saved, Workspace } from "./workspace.js";

type Options = SheetOptions & { descriptors: DescriptorManager; set?: string };
type Outcome = Pick<Reply, "result" | "problem" | "newErrors" | "destinations">;

/** How many earlier selections are remembered, to place a new object near the last that fits. */
const RECENT = 5;

function savedOf({ texts, problems }: Workspace): Saved {
  return { texts, problems };
}

/** The command with its paths as they are now. */
function anchored({ command, anchors = [] }: Request, { objects }: Workspace): Command {
  if (anchors.length === 0) return command;
  const paths = anchors.map((anchor) => objects.follow(anchor));
  if (command.type === "select") return { ...command, paths };
  if (command.type === "expand" || command.type === "destinations") return { ...command, path: paths[0] };
  if (command.type !== "apply") return command;
  const { edit } = command;
  if (edit.op === "set") return { ...command, edit: { ...edit, path: paths } };
  const other = paths.length > 1 && { [edit.op === "move" ? "into" : "near"]: paths[1] };
  return { ...command, edit: { ...edit, path: paths[0], ...other } as Edit };
}

/** The editor without its pages: it takes their commands, and tells what to show. */
export class EditorSession {
  private timeline: Timeline;
  private saved: Saved;
  private set: string | null;
  private readonly conflicts = new Conflicts();
  private readonly drafts = new KeptDrafts();
  private misfits: string[] = [];
  private recent: number[] = [];
  private changedOnDisk = false;
  private overview: Overview | undefined;
  /** It grows whenever there is something new to show. */
  revision = 1;

  private constructor(
    first: Workspace,
    /** What earlier runs left unsaved, until the user restores or discards it. */
    private leftovers: Leftover[],
    private readonly open: () => Promise<Subject>,
    private readonly journal: Journal,
    private readonly options: Options,
  ) {
    this.timeline = new Timeline(first);
    this.saved = savedOf(first);
    this.set = options.set ?? null;
  }

  static async start(open: () => Promise<Subject>, journal: Journal, options: Options): Promise<EditorSession> {
    return new EditorSession(new Workspace(await open(), options), await journal.leftovers(), open, journal, options);
  }

  get dirty(): boolean {
    return this.edited.length > 0;
  }

  toBytes(): Uint8Array {
    return this.workspace.subject.toBytes();
  }

  /** Looks at the disk. Pages ask for this often, and for their state only when the revision is new. */
  async status(): Promise<Status> {
    const changed = await this.workspace.subject.hasChanged();
    if (changed !== this.changedOnDisk) this.revision++;
    this.changedOnDisk = changed;
    return { revision: this.revision };
  }

  async handle(request: Request): Promise<Reply> {
    const { revision: before, workspace } = this;
    let outcome: Outcome;
    try {
      this.drafts.update(request.drafts ?? []);
      // The sheet shows what this page has selected.
      if (request.selection)
        workspace.sheet.select(...request.selection.flatMap((id) => workspace.objects.pathOf(id) ?? []));
      outcome = await this.run(anchored(request, workspace));
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      const problem = toProblem(error);
      outcome = request.command.type === "apply" ? { result: { ok: false, problems: [problem] } } : { problem };
    }
    if (this.revision !== before || request.drafts?.length) await this.journal.write(this.unsaved);
    return { ...outcome, ...this.state(request.revision) };
  }

  private get workspace(): Workspace {
    return this.timeline.workspace;
  }

  private get edited(): EditedText[] {
    return editedTexts(this.saved.texts, this.workspace.texts);
  }

  private get unsaved(): Unsaved | undefined {
    const {
      edited: texts,
      conflicts: { merges },
    } = this;
    const drafts = this.drafts.portable(this.workspace.objects);
    const descriptions = texts.length > 0 ? this.timeline.unsaved : [];
    return texts.length + merges.length + drafts.length > 0 ? { descriptions, texts, merges, drafts } : undefined;
  }

  private state(known: number | undefined): Reply {
    const { revision, set, workspace, changedOnDisk, timeline, dirty } = this;
    const sheet: SheetSnapshot = {
      ...workspace.sheet.getSnapshot(),
      dirty,
      canUndo: timeline.canUndo,
      canRedo: timeline.canRedo,
    };
    workspace.vocabulary.suggestIn(sheet.groups.flatMap(({ rows }) => rows));
    if (known !== revision) this.overview ??= workspace.overview(this.saved);
    const conflicts = this.conflicts.shown;
    const inWords = conflicts.map(
      ({ path, mine, onDisk }) => `${path}: yours is ${mine ?? "removed"}, and the file's ${onDisk ?? "removed"}.`,
    );
    return {
      file: workspace.subject.file,
      sets: this.options.descriptors.setsFor(definitionsOf(workspace.subject.document.mapper.mapping)),
      set,
      sheet,
      revision,
      overview: known === revision ? undefined : this.overview,
      changedOnDisk,
      leftover: this.leftovers.flatMap(describeLeftover),
      misfits: [...this.misfits, ...inWords],
      conflicts,
      drafts: this.drafts.all,
    };
  }

  private async run(command: Command): Promise<Outcome> {
    const { sheet, objects } = this.workspace;
    switch (command.type) {
      case "state":
        return {};
      case "select":
        sheet.select(...command.paths);
        this.recent = [...command.paths.flatMap((path) => objects.around(path).at(-1)?.id ?? []), ...this.recent].slice(
          0,
          RECENT,
        );
        return {};
      case "expand":
        sheet.expand(command.path, command.open, command.items);
        return {};
      case "destinations":
        return { destinations: sheet.destinationsOf(command.path) };
      case "apply":
        return { result: this.apply(parseEdit(command.edit)) };
      case "save":
        return this.save(command.ifValid);
      default:
        await this.change(command);
        return {};
    }
  }

  /** Runs a command that may leave another workspace in front. What was typed and what was selected go along. */
  private async change(command: Command): Promise<void> {
    const before = this.workspace;
    const { objects } = before;
    const selected = before.sheet
      .getSnapshot()
      .selection.map((path) => addressOf(objects, objects.around(path).at(-1)?.id ?? 0));
    const restored = command.type === "restore" ? this.leftovers : [];
    try {
      await this.dispatch(command);
    } finally {
      this.changed();
      const { workspace } = this;
      if (workspace !== before) {
        this.drafts.move(objects, workspace.objects);
        workspace.sheet.select(
          ...selected.flatMap((address) => (address && entryAt(workspace.objects, address)?.path) ?? []),
        );
      }
    }
    for (const { content } of restored)
      if ("drafts" in content) this.drafts.add(content.drafts, this.workspace.objects);
    // An earlier run's journal goes only when this run's has all that was in it.
    if (restored.length > 0 && (await this.journal.write(this.unsaved)))
      for (const leftover of restored) await leftover.discard();
  }

  private async dispatch(command: Command): Promise<void> {
    if (command.type === "undo" || command.type === "redo") this.timeline[command.type]();
    else if (command.type === "reload") await this.reload();
    else if (command.type === "restore") this.restore();
    else if (command.type === "discard") for (const leftover of this.leftovers.splice(0)) await leftover.discard();
    else if (command.type === "resolve") this.resolve(command.id, command.side);
    else if (command.type === "dismiss") {
      if (this.misfits.length === 0) this.conflicts.keepDisk();
      this.misfits = [];
    } else if (command.type === "useSet") {
      this.options.descriptors.loadCustomDescriptorSet(command.name);
      this.set = command.name;
    }
  }

  private changed(): void {
    this.workspace.refresh();
    this.overview = undefined;
    this.revision++;
  }

  private apply(edit: Edit): EditResult {
    const { sheet, objects } = this.workspace;
    const description = objects.describe(edit);
    const { length } = sheet.steps;
    const result = sheet.apply(edit.op === "add" ? this.placed(edit) : edit);
    if (sheet.steps.length === length) return result;
    this.timeline.record([description]);
    this.changed();
    return result;
  }

  /** A new object goes near what was selected before its parent was, and a known prefix is declared where it is needed. */
  private placed(edit: Edit & { op: "add" }): Edit {
    const { objects, vocabulary } = this.workspace;
    const near = this.recent
      .map((id) => objects.pathOf(id))
      .find((path) => path !== undefined && !isWithin(edit.path, path));
    return { near, namespace: vocabulary.namespaceOf(edit.key), ...edit };
  }

  private async save(ifValid = false): Promise<Outcome> {
    const { workspace } = this;
    const newErrors = ifValid && this.dirty ? workspace.newErrors(this.saved) : [];
    if (newErrors.length > 0) return { newErrors };
    await workspace.subject.save().finally(() => this.status());
    this.saved = savedOf(workspace);
    this.timeline.markSaved();
    this.changed();
    return {};
  }

  /** Reads the file again, and merges the unsaved edits into it. If that fails, all stays as it is. */
  private async reload(): Promise<void> {
    const { edited, timeline } = this;
    const onDisk = new Workspace(await this.open(), this.options);
    const step = this.merged(edited, onDisk);
    this.timeline = new Timeline(onDisk);
    this.saved = savedOf(onDisk);
    this.changedOnDisk = false;
    step(timeline.unsaved);
  }

  private restore(): void {
    // One that fails stays in the list, with those after it.
    for (const { content } of [...this.leftovers]) {
      if ("steps" in content) this.replay(content);
      else {
        this.merged(content.texts, this.workspace)(content.descriptions);
        for (const merge of content.merges) this.conflicts.reopen(merge, this.workspace.subject.limits);
      }
      this.leftovers = this.leftovers.slice(1);
    }
  }

  private replay(journal: Journal1): void {
    const { sheet } = this.workspace;
    const isFileUnchanged = journal.isFileUnchanged && !this.dirty;
    for (const step of journal.steps) {
      const { length } = sheet.steps;
      const reason = replay(sheet, step, isFileUnchanged, this.set);
      if (reason !== undefined) this.misfits.push(`${step.description}. ${reason}`);
      if (sheet.steps.length > length) this.timeline.record([step.description]);
    }
    this.workspace.refresh();
  }

  private resolve(id: number, side: "mine" | "onDisk"): void {
    const { workspace, conflicts } = this;
    const { path } = conflicts.shown.find((conflict) => conflict.id === id) ?? {};
    const taken = side === "mine" ? conflicts.takeMine(id, workspace.texts, workspace.subject.limits) : undefined;
    if (taken) this.stepTo(taken, workspace)([`Use my version of ${path}`]);
    else conflicts.keepDisk(id);
  }

  /** Merges edits into the texts of a workspace. Nothing changes until the function that it gives is called. */
  private merged(edits: EditedText[], into: Workspace): (descriptions: string[]) => void {
    const lost = edits.filter(({ name }) => !into.texts.has(name));
    const step = this.stepTo(
      this.conflicts.merge(
        edits.filter((edit) => !lost.includes(edit)),
        into.texts,
        into.subject.limits,
      ),
      into,
    );
    return (descriptions) => {
      this.misfits.push(...lost.map(({ name }) => `The edits of ${name}. The archive no longer has that file.`));
      step(descriptions);
    };
  }

  private stepTo({ texts, keep }: { texts: Texts; keep(): void }, from: Workspace): (descriptions: string[]) => void {
    const changed = new Map([...texts].filter(([name, text]) => text !== from.texts.get(name)));
    const next = changed.size > 0 ? new Workspace(from.subject.withTexts(changed), this.options) : undefined;
    return (descriptions) => {
      keep();
      if (next) this.timeline.record(descriptions, next);
    };
  }
}
