import type { Edit, EditResult, Row, SheetSnapshot } from "../../descriptors/index.js";
import type { Choice, ModelChange } from "../../descriptors/sheet/protocol.js";
import type { Problem } from "../../errors/problem.js";
import { type Draft, type Drafts, keyOfDraft } from "../element/drafts.js";
import type { PropbindSheet } from "../element/sheet-element.js";
import type { SheetSource } from "../element/source.js";
import type { Comments, Request } from "../session/protocol.js";
import {
  type Anchor,
  type Command,
  isWithin,
  type Overview,
  pathsOf,
  type Reply,
  type Status,
} from "../session/protocol.js";

/** How often the page asks whether another tab or another program has changed something, in milliseconds. */
const POLL_INTERVAL = 500;
const LONGEST_KEPT_ALIVE = 16_000;

function findRow(rows: Row[], path: string): Row | undefined {
  const row = rows.find((each) => isWithin(path, each.path));
  return row?.path === path ? row : row && findRow(row.children ?? [], path);
}

/** The session, as seen from the page. Commands go one after another, in the order in which they were given. */
export class Client implements SheetSource {
  reply!: Reply;
  overview!: Overview;
  /** Why the last command failed. */
  failure: { message: string; code?: string } | undefined;
  /** The errors that have stopped a save, until the user decides. */
  newErrors: Problem[] | undefined;
  private readonly listeners = new Set<(changes: readonly ModelChange[]) => void>();
  private comments = new Map<string, Comments>();
  private drafts: Drafts | undefined;
  /** The drafts that have changed here since the last request was sent. */
  private readonly unsent = new Map<string, Pick<Draft, "row" | "field">>();
  private waiting = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private selecting = 0;
  private idsByPath = new Map<string, number>();

  constructor(private readonly key: string) {}

  subscribe(listener: (changes: readonly ModelChange[]) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  getSnapshot(): SheetSnapshot {
    return this.reply.sheet;
  }

  async apply(edit: Edit): Promise<EditResult> {
    return (
      (await this.send({ type: "apply", edit }))?.result ?? {
        ok: false,
        problems: [{ code: "file-error", severity: "error", message: "The edit was not taken." }],
      }
    );
  }

  expand(path: string, open: boolean, items?: number): void {
    this.send({ type: "expand", path, open, items });
  }

  select(...paths: string[]): Promise<unknown> {
    return this.send({ type: "select", paths });
  }

  async destinationsOf(path: string): Promise<Choice[]> {
    return (await this.send({ type: "destinations", path }))?.destinations ?? [];
  }

  dismissErrors(): void {
    this.newErrors = undefined;
    for (const listener of this.listeners) listener([]);
  }

  commentsAt(path: string): Comments | undefined {
    return this.comments.get(path);
  }

  /** Keeps the drafts of a sheet in the session, so that they outlast this page. */
  share(element: PropbindSheet): void {
    this.drafts = element.drafts;
    this.drafts.replace(this.reply.drafts);
    element.addEventListener("pending", (event) => {
      const draft = (event as CustomEvent<Pick<Draft, "row" | "field"> | null>).detail;
      if (!draft) return;
      this.unsent.set(keyOfDraft(draft), { row: draft.row, field: draft.field });
      // A command that waits its turn takes the drafts along.
      queueMicrotask(() => this.waiting === 0 && this.unsent.size > 0 && this.send({ type: "state" }));
    });
    addEventListener("pagehide", () => {
      const request = { command: { type: "state" }, revision: this.reply.revision, drafts: this.takeUnsent() };
      if (request.drafts.length > 0) this.post("command", request).catch(() => undefined);
    });
  }

  keyOf(path: string): string {
    // The row of a property is known by its object, whatever it holds.
    const { id, rest } = this.anchorOf(path, !path.endsWith("]"));
    return `${id} ${rest}`;
  }

  /** The path that a key of `keyOf` has now, unless its object is gone. */
  pathOf(key: string): string | undefined {
    const [, id, rest] = /^(\d+) ([^,\n]*)/.exec(key) ?? [];
    const entry = this.overview.outline.find((each) => each.id === Number(id));
    return entry && entry.path + rest;
  }

  /** Whether the sheet still shows what was selected before. */
  get isSelecting(): boolean {
    return this.selecting > 0;
  }

  async settled(): Promise<void> {
    await this.queue;
  }

  /** The command is about the objects that are shown at its paths now, whatever happens before its turn. */
  send(command: Command): Promise<Reply | undefined> {
    const anchors = pathsOf(command).map((path) => this.anchorOf(path));
    const selects = Number(command.type === "select");
    this.selecting += selects;
    this.waiting++;
    const turn = this.queue.then(() => this.exchange(command, anchors)).finally(() => (this.selecting -= selects));
    this.queue = turn;
    return turn;
  }

  /** Keeps the page current for as long as it is open. */
  async watch(): Promise<never> {
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
      const status = await this.post("status", {}).then(
        (response): Promise<Status> => response.json(),
        () => undefined,
      );
      await this.queue;
      if (status ? status.revision > this.reply.revision : !this.failure) await this.send({ type: "state" });
    }
  }

  /** Hands the edited file to the browser as a download. */
  async download(): Promise<void> {
    const href = URL.createObjectURL(await (await this.post("download", {})).blob());
    Object.assign(document.createElement("a"), { href, download: this.reply.file.replace(/.*[\\/]/, "") }).click();
  }

  private takeUnsent(): NonNullable<Request["drafts"]> {
    const drafts = [...this.unsent.values()].map((each) => this.drafts?.get(each.row, each.field) ?? each);
    this.unsent.clear();
    return drafts;
  }

  private anchorOf(path: string, isProperty = false): Anchor {
    let outer = path;
    while (outer !== "" && (!this.idsByPath.has(outer) || (isProperty && outer === path)))
      outer = outer.slice(0, Math.max(0, outer.lastIndexOf("."), outer.lastIndexOf("[")));
    const rest = path.slice(outer.length);
    const rows = /\[\d+\]$/.test(rest) ? this.reply.sheet.groups.flatMap((group) => group.rows) : [];
    return { id: this.idsByPath.get(outer) ?? 0, rest, text: findRow(rows, path)?.text };
  }

  private async post(route: string, body: unknown): Promise<Response> {
    const text = JSON.stringify(body);
    const response = await fetch(`/api/${route}`, {
      method: "POST",
      headers: { "x-propbind-key": this.key },
      body: text,
      // A request that is small enough for that is finished even if the page is left.
      keepalive: text.length < LONGEST_KEPT_ALIVE,
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }

  private async exchange(command: Command, anchors: Anchor[]): Promise<Reply | undefined> {
    let reply: Reply | undefined;
    this.waiting--;
    const drafts = this.takeUnsent();
    try {
      const selection = this.reply?.sheet.selection.map((path) => this.anchorOf(path).id) ?? [];
      const request = { command, anchors, selection, drafts, revision: this.reply?.revision };
      reply = (await (await this.post("command", request)).json()) as Reply;
      if (reply.overview) this.idsByPath = new Map(reply.overview.outline.map(({ path, id }) => [path, id]));
      if (reply.overview) this.comments = new Map(reply.overview.comments);
      if (reply.overview || command.type === "save") this.newErrors = reply.newErrors;
      this.reply = reply;
      this.overview = reply.overview ?? this.overview;
      // A failure stays in sight while text is typed.
      if (command.type !== "state" || !this.failure?.code) this.failure = reply.problem;
      // What has been typed meanwhile is newer than what the session has.
      const typed = [...this.unsent.values()].flatMap(({ row, field }) => this.drafts?.get(row, field) ?? []);
      this.drafts?.replace([...reply.drafts.filter((draft) => !this.unsent.has(keyOfDraft(draft))), ...typed]);
    } catch (error) {
      for (const { row, field } of drafts) this.unsent.set(keyOfDraft({ row, field }), { row, field });
      this.failure = {
        message:
          error instanceof TypeError
            ? "The editor's server does not answer. When propbind edit is started again, it offers the edits that were not saved."
            : (error as Error).message,
      };
    }
    for (const listener of this.listeners) listener(reply?.overview ? [{ op: "set", path: "" }] : []);
    return reply;
  }
}
