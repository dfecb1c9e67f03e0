import type { Edit, EditResult, SheetSnapshot } from "../../descriptors/index.js";
import type { SheetSource } from "../element/source.js";
import type { Command, Overview, Reply } from "../session/protocol.js";

/** The session, as seen from the page. Commands go one after another, in the order in which they were given. */
export class Client implements SheetSource {
  reply!: Reply;
  overview!: Overview;
  /** Why the last command failed. */
  failure: { message: string; code?: string } | undefined;
  private readonly listeners = new Set<() => void>();
  private queue: Promise<unknown> = Promise.resolve();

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

  expand(path: string, open: boolean): void {
    this.send({ type: "expand", path, open });
  }

  send(command: Command): Promise<Reply | undefined> {
    const turn = this.queue.then(() => this.exchange(command));
    this.queue = turn;
    return turn;
  }

  /** Hands the edited file to the browser as a download. */
  async download(): Promise<void> {
    const href = URL.createObjectURL(await (await this.post("download", {})).blob());
    Object.assign(document.createElement("a"), { href, download: this.reply.file.replace(/.*[\\/]/, "") }).click();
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

  private async exchange(command: Command): Promise<Reply | undefined> {
    let reply: Reply | undefined;
    try {
      reply = (await (await this.post("command", { command, revision: this.reply?.revision })).json()) as Reply;
      this.reply = reply;
      this.overview = reply.overview ?? this.overview;
      this.failure = reply.problem;
    } catch (error) {
      this.failure = {
        message:
          error instanceof TypeError
            ? "The editor's server does not answer. Is propbind edit still running?"
            : (error as Error).message,
      };
    }
    for (const listener of this.listeners) listener();
    return reply;
  }
}
