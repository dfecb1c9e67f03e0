import type { Edit, EditResult, Row, SheetSnapshot } from "../../descriptors/index.js";
import type { SheetSource } from "../element/source.js";
import { type Anchor, type Command, isWithin, type Overview, type Reply, type Status } from "../session/protocol.js";

/** How often the page asks whether another tab or another program has changed something, in milliseconds. */
const POLL_INTERVAL = 500;

function pathsOf(command: Command): string[] {
  if (command.type === "select") return command.paths;
  if (command.type === "expand") return [command.path];
  return command.type === "apply" ? [command.edit.path].flat() : [];
}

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
  private readonly listeners = new Set<() => void>();
  private queue: Promise<unknown> = Promise.resolve();
  private selecting = 0;
  private idsByPath = new Map<string, number>();

  constructor(private readonly key: string) {}

  subscribe(listener: () => void): () => void {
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

  keyOf(path: string): string {
    const { id, rest } = this.anchorOf(path);
    return `${id} ${rest}`;
  }

  /** The path that a key of `keyOf` has now, unless its object is gone. */
  pathOf(key: string): string | undefined {
    const [, id, rest] = /^(\d+) ([^,]*)/.exec(key) ?? [];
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

  private anchorOf(path: string): Anchor {
    let outer = path;
    while (outer !== "" && !this.idsByPath.has(outer))
      outer = outer.slice(0, Math.max(0, outer.lastIndexOf("."), outer.lastIndexOf("[")));
    const rest = path.slice(outer.length);
    const rows = /\[\d+\]$/.test(rest) ? this.reply.sheet.groups.flatMap((group) => group.rows) : [];
    return { id: this.idsByPath.get(outer) ?? 0, rest, text: findRow(rows, path)?.text };
  }

  private async post(route: string, body: unknown): Promise<Response> {
    const response = await fetch(`/api/${route}`, {
      method: "POST",
      headers: { "x-propbind-key": this.key },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }

  private async exchange(command: Command, anchors: Anchor[]): Promise<Reply | undefined> {
    let reply: Reply | undefined;
    try {
      const selection = this.reply?.sheet.selection.map((path) => this.anchorOf(path).id) ?? [];
      const request = { command, anchors, selection, revision: this.reply?.revision };
      reply = (await (await this.post("command", request)).json()) as Reply;
      if (reply.overview) this.idsByPath = new Map(reply.overview.outline.map(({ path, id }) => [path, id]));
      this.reply = reply;
      this.overview = reply.overview ?? this.overview;
      this.failure = reply.problem;
    } catch (error) {
      this.failure = {
        message:
          error instanceof TypeError
            ? "The editor's server does not answer. When propbind edit is started again, it offers the edits that were not saved."
            : (error as Error).message,
      };
    }
    for (const listener of this.listeners) listener();
    return reply;
  }
}
