import type { DescriptorManager, Edit, SheetOptions } from "../../descriptors/index.js";
import { PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import { isUntyped } from "../../plain/mapper.js";
import type { Command, Reply, Request, Status } from "./protocol.js";
import type { RecordedEdit } from "./steps.js";
import { type Subject, Workspace } from "./workspace.js";

/** Where unsaved edits outlast the program. */
export interface Journal {
  read(): Promise<RecordedEdit[]>;
  write(steps: readonly RecordedEdit[]): Promise<void>;
}

type Options = SheetOptions & { descriptors: DescriptorManager };

/** The editor without its pages: it takes their commands, and tells what to show. */
export class EditorSession {
  private set: string | null = null;
  private misfits: string[] = [];
  private changedOnDisk = false;
  /** It grows whenever there is something new to show. */
  revision = 1;

  private constructor(
    private workspace: Workspace,
    /** What an earlier run left unsaved, until the user restores or discards it. */
    private leftover: RecordedEdit[],
    private readonly open: () => Promise<Subject>,
    private readonly journal: Journal,
    private readonly options: Options,
  ) {}

  static async start(open: () => Promise<Subject>, journal: Journal, options: Options): Promise<EditorSession> {
    return new EditorSession(new Workspace(await open(), options), await journal.read(), open, journal, options);
  }

  get dirty(): boolean {
    return this.workspace.sheet.dirty;
  }

  toBytes(): Uint8Array {
    const { archive, document } = this.workspace.subject;
    return (archive ?? document).toBytes();
  }

  /** Looks at the disk. Pages ask for this often, and for their state only when the revision is new. */
  async status(): Promise<Status> {
    const changed = await this.workspace.subject.hasChanged();
    if (changed !== this.changedOnDisk) this.revision++;
    this.changedOnDisk = changed;
    return { revision: this.revision };
  }

  async handle(request: Request): Promise<Reply> {
    let outcome: Pick<Reply, "result" | "problem">;
    try {
      outcome = await this.run(this.anchored(request));
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      const problem = toProblem(error);
      outcome = request.command.type === "apply" ? { result: { ok: false, problems: [problem] } } : { problem };
    }
    const { revision, set, workspace, misfits, changedOnDisk } = this;
    return {
      ...outcome,
      file: workspace.subject.file,
      sets: isUntyped(workspace.subject.document.mapper) ? [] : this.options.descriptors.getCustomDescriptorSets(),
      set,
      sheet: workspace.sheet.getSnapshot(),
      revision,
      overview: request.revision === revision ? undefined : workspace.overview,
      changedOnDisk,
      leftover: this.leftover.map(({ description }) => description),
      misfits,
    };
  }

  /** Puts the sheet on the page's own selection, and gives the command with its paths as they are now. */
  private anchored({ command, selection, anchors = [] }: Request): Command {
    const { objects, sheet } = this.workspace;
    if (selection) sheet.select(...selection.flatMap((id) => objects.pathOf(id) ?? []));
    if (anchors.length === 0) return command;
    const paths = anchors.map((anchor) => objects.follow(anchor));
    if (command.type === "select") return { ...command, paths };
    if (command.type === "expand") return { ...command, path: paths[0] };
    if (command.type !== "apply") return command;
    const { edit } = command;
    return { ...command, edit: { ...edit, path: edit.op === "set" ? paths : paths[0] } as Edit };
  }

  private async run(command: Command): Promise<Pick<Reply, "result">> {
    const { sheet } = this.workspace;
    if (command.type === "select") sheet.select(...command.paths);
    if (command.type === "expand") sheet.expand(command.path, command.open, command.items);
    if (["state", "select", "expand"].includes(command.type)) return {};
    const result = command.type === "apply" ? this.workspace.apply(command.edit) : undefined;
    if (result && !result.ok) return { result };
    await this.change(command);
    this.workspace.refresh();
    this.revision++;
    await this.journal.write([...this.leftover, ...this.workspace.unsaved]);
    return { result };
  }

  private async change(command: Command): Promise<void> {
    const { workspace } = this;
    if (command.type === "undo" || command.type === "redo") workspace.sheet[command.type]();
    if (command.type === "save") await workspace.save().finally(() => this.status());
    if (command.type === "reload") await this.reload();
    if (command.type === "dismiss") this.misfits = [];
    if (command.type === "restore") this.misfits = workspace.replay(this.leftover);
    if (command.type === "restore" || command.type === "discard") this.leftover = [];
    if (command.type === "useSet") {
      this.options.descriptors.loadCustomDescriptorSet(command.name);
      this.set = command.name;
    }
  }

  /** Reads the file again, and makes the unsaved edits in it. If it cannot be read, all stays as it is. */
  private async reload(): Promise<void> {
    const { unsaved, withdrawn } = this.workspace;
    this.workspace = new Workspace(await this.open(), this.options);
    this.changedOnDisk = false;
    this.misfits = [
      ...withdrawn.map(({ description }) => `Undo: ${description}. It had been saved.`),
      ...this.workspace.replay(unsaved),
    ];
  }
}
