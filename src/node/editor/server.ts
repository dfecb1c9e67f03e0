import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { EditorSession } from "../../editor/session/session.js";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { readAll } from "../files.js";
import { packagePath } from "../shipped.js";

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

const PAGE = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>propbind</title>
<link rel="stylesheet" href="/page.css"><script type="module" src="/page.js"></script></head><body></body></html>`;

const ASSETS = new Map([
  ["/page.js", "text/javascript"],
  ["/bpmn-viewer.js", "text/javascript"],
  ["/page.css", "text/css"],
]);

type Answer = [status: number, body: string | Uint8Array, type?: string];

export interface EditorServer {
  /** It holds the key, without which the server gives no data. */
  url: string;
  close(): void;
}

/** Serves one session on the loopback interface. */
export async function serveEditor(session: EditorSession, port = 0): Promise<EditorServer> {
  const key = randomBytes(24).toString("base64url");
  const isKey = (given: unknown): boolean =>
    typeof given === "string" &&
    Buffer.byteLength(given) === key.length &&
    timingSafeEqual(Buffer.from(given), Buffer.from(key));
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = async (job: () => Promise<unknown>): Promise<Answer> => {
    const turn = queue.then(job);
    queue = turn.catch(() => undefined);
    return [200, JSON.stringify(await turn), "application/json"];
  };

  const answer = async (request: IncomingMessage): Promise<Answer> => {
    const { host = "", origin = `http://${host}` } = request.headers;
    // Another name that resolves to this machine, or another site's page, must get nothing.
    if (
      !["127.0.0.1", "localhost"].some((name) => host === new URL(`http://${name}:${request.socket.localPort}`).host) ||
      origin !== `http://${host}`
    )
      return [403, "Wrong host or origin."];
    const { pathname, searchParams } = new URL(request.url ?? "/", origin);
    const asset = ASSETS.get(pathname);
    if (asset) return [200, await readFile(packagePath("dist/browser", pathname)), asset];
    if (pathname === "/favicon.ico") return [204, ""];
    if (!isKey(pathname === "/" ? searchParams.get("key") : request.headers["x-propbind-key"]))
      return [403, "The key is missing or wrong. Use the address that propbind edit printed."];
    if (pathname === "/") return [200, PAGE, "text/html"];
    if (request.method !== "POST") return [405, "Use POST."];
    if (pathname === "/api/download") return [200, session.toBytes(), "application/octet-stream"];
    if (pathname === "/api/status") return inTurn(() => session.status());
    if (pathname !== "/api/command") return [404, "There is no such route."];
    const body = JSON.parse(Buffer.from(await readAll(request, { maxSize: 2 ** 24 })).toString());
    return inTurn(() => session.handle(body));
  };

  const server = createServer(async (request, response) => {
    const [status, body, type = "text/plain"] = await answer(request).catch((error): Answer => [400, reasonOf(error)]);
    response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((cause) => {
    throw new PropbindError("wrong-state", `Cannot listen on port ${port}: ${reasonOf(cause)}.`, { cause });
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?key=${key}`,
    close: () => server.close().closeAllConnections(),
  };
}
