import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { scratch } from "./cli.js";
import { ROOT } from "./corpus.js";
import { describeWith, findProgram } from "./needs.js";

const CHROMIUM = process.env.CHROMIUM ?? findProgram("chromium");
export const PATIENCE = Number(process.env.PATIENCE ?? 20_000);
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Runs `propbind edit` until the test ends. `state` is the folder for its unsaved edits. */
export async function spawnEditor(args, state = scratch()(), launcher = ["node"]) {
  const [program, ...first] = launcher;
  const child = spawn(program, [...first, join(ROOT, "dist/bin.js"), "edit", "--no-open", ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, XDG_STATE_HOME: state },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  return { child, url: String((await once(child.stdout, "data"))[0]).trim() };
}

/** The same, and gives its address. */
export async function startEditor(...args) {
  return (await spawnEditor(args)).url;
}

/** Serves some files, by their paths, until the test ends. Gives the address. */
export async function serve(files, headers = {}) {
  const server = createServer(({ url }, response) =>
    response
      .writeHead(200, { ...headers, "content-type": url === "/" ? "text/html" : "text/javascript" })
      .end(files[url]),
  );
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}

export const button = (page, name) => page.getByRole("button", { name });
export const poll = (read) => expect.poll(read, { timeout: PATIENCE });
export const field = (page, name) => page.getByRole("textbox", { name, exact: true }).first();
export const shows = (page, title) => page.getByRole("heading", { name: title }).waitFor();

export async function find(page, words, title) {
  await page.getByRole("searchbox").fill(words);
  await page.keyboard.press("Enter");
  await shows(page, title);
}

export async function type(control, text) {
  await control.fill(text);
  await control.press("Enter");
}

export async function save(page) {
  await page.getByText("Unsaved changes").waitFor();
  await page.keyboard.press("Control+s");
  await page.getByText(/^Saved/).waitFor();
}

/** `body` gets a function that opens an address. A page's errors, breaches of its CSP among them, are in `page.faults`. */
export function describeBrowser(title, body) {
  describeWith("Chromium", CHROMIUM !== undefined)(title, () => {
    const running = {};
    beforeAll(async () => {
      running.browser = await chromium.launch({ executablePath: CHROMIUM, args: QUIET });
    });
    afterAll(() => running.browser.close());
    body(async (url, options = {}) => {
      const page = Object.assign(
        await running.browser.newPage({ viewport: { width: 1360, height: 800 }, ...options }),
        { faults: [] },
      );
      onTestFinished(() => page.close());
      page.setDefaultTimeout(PATIENCE);
      page.on("pageerror", (error) => page.faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
      await page.goto(url);
      return page;
    });
  });
}
