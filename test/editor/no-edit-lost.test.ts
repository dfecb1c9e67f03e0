import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import {
  button,
  describeBrowser,
  field,
  find,
  poll,
  save,
  shows,
  spawnEditor,
  startEditor,
  type,
} from "../support/browser.js";
import { scratch } from "../support/cli.js";

const PROCESS = `<process-definition name="p">
  <state name="one"/>
  <state name="two"/>
  <state name="three"/>
  <state name="four"/>
</process-definition>
`;
const BPMN = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="urn:t"><process id="p"><task id="a" name="Ask"/></process></definitions>`;

const fileWith = (text) => scratch({ "file.xml": text })("file.xml");
const textIn = (file) => readFileSync(file, "utf8");
const slowDown = (page) => page.route("**/api/command", (route) => setTimeout(300).then(() => route.continue()));

async function rename(page, from, to) {
  await find(page, from, `Wait state: ${from}`);
  await type(field(page, "Name"), to);
  await shows(page, `Wait state: ${to}`);
}

describeBrowser("no edit is lost or misplaced", (open) => {
  test("typing goes on through a save", async () => {
    const file = fileWith(PROCESS);
    const page = await open(await startEditor(file));
    await field(page, "Name").fill("first");
    await slowDown(page);
    await page.keyboard.press("Control+s");
    await page.keyboard.type(" and second", { delay: 90 });
    await page.keyboard.press("Control+s");
    await poll(() => textIn(file)).toBe(PROCESS.replace('"p"', '"first and second"'));
  });

  test("keys that are pressed before the sheet has caught up reach the new object", async () => {
    const file = fileWith(PROCESS);
    const page = await open(await startEditor(file));
    await shows(page, "Process: p");
    await slowDown(page);
    for (const key of ["ArrowDown", "ArrowDown"]) await page.getByRole("tree").press(key);
    await page.keyboard.press("Tab");
    await page.keyboard.type("second\n");
    await page.keyboard.press("Control+s");
    await poll(() => textIn(file)).toBe(PROCESS.replace("two", "second"));
  });

  test("an edit reaches its object after another tab has deleted an earlier one, and both tabs stay current", async () => {
    const file = fileWith(PROCESS);
    const url = await startEditor(file);
    const [a, b] = [await open(url), await open(url)];
    await find(a, "three", "Wait state: three");
    await a.route("**/api/status", (route) => route.fulfill({ json: { revision: 0 } }));
    await find(b, "one", "Wait state: one");
    await button(b, "Delete the selected object").click();
    await shows(b, "Process: p");
    await type(field(a, "Name"), "third");
    await b.getByRole("searchbox").fill("");
    await b.getByRole("treeitem", { name: "third" }).waitFor();
    await shows(b, "Process: p");
    await save(a);
    expect(textIn(file)).toBe(PROCESS.replace('  <state name="one"/>\n', "").replace("three", "third"));
  });

  test("an attribute with an undeclared prefix is refused, stays pending, and the rest is saved", async () => {
    const file = fileWith(BPMN);
    const page = await open(await startEditor(file));
    await find(page, "Ask", "Task: Ask");
    await type(field(page, "Key to add to Vendors' attributes"), "acme:assignee");
    await page.getByRole("alert").filter({ hasText: "acme" }).waitFor();
    await type(field(page, "Name"), "Beg");
    await save(page);
    await page.getByText("Saved, 1 pending").waitFor();
    expect(textIn(file)).toBe(BPMN.replace("Ask", "Beg"));
  });

  test("a refused value is still there after a look at another object, until it is discarded", async () => {
    const page = await open(await startEditor(fileWith(PROCESS)));
    await find(page, "two", "Wait state: two");
    await field(page, "Name").fill("one");
    await find(page, "four", "Wait state: four");
    await page.getByText("Saved, 1 pending").waitFor();
    await button(page, /^“one”/).click();
    await shows(page, "Wait state: two");
    expect(await field(page, "Name").inputValue()).toBe("one");
    await button(page, "Discard “one”").click();
    await poll(() => field(page, "Name").inputValue()).toBe("two");
  });

  test("Ctrl+C warns after each new edit, and the next start offers what was not saved", async () => {
    const [file, state] = [fileWith(PROCESS), scratch()()];
    const { child, url } = await spawnEditor([file], state);
    const output = [];
    child.stderr.on("data", (chunk) => output.push(chunk));
    const warnings = () => output.join("").split("unsaved edits").length - 1;
    const page = await open(url);
    await rename(page, "one", "first");
    child.kill("SIGINT");
    await poll(warnings).toBe(1);
    await save(page);
    await rename(page, "two", "second");
    child.kill("SIGINT");
    await poll(warnings).toBe(2);
    child.kill("SIGHUP");
    await once(child, "exit");

    const next = await open((await spawnEditor([file], state)).url);
    await next.getByText('Set Wait state two: name to "second"').waitFor();
    await button(next, "Restore").click();
    await save(next);
    expect(textIn(file)).toBe(PROCESS.replace("one", "first").replace("two", "second"));
    expect(readdirSync(state, { recursive: true })).toEqual(["propbind"]);
  });

  test("a change on disk is noticed at once, and reloading makes the edits that still fit", async () => {
    const file = fileWith(PROCESS);
    const page = await open(await startEditor(file));
    await rename(page, "two", "second");
    await rename(page, "four", "fourth");
    const theirs = PROCESS.replace(/ *<state name="(one|four)"\/>\n/g, "");
    writeFileSync(file, theirs);
    await button(page, "Reload and redo my edits").click();
    await page.getByRole("alert", { name: "Conflicts" }).getByText('<state name="fourth"/>').waitFor();
    await save(page);
    expect(textIn(file)).toBe(theirs.replace("two", "second"));
  });
});
