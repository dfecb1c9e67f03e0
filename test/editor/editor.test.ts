import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import axe from "axe-core";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { describeBrowser, field, find, poll, serve, shows, startEditor, type } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { corpusFile, describeCorpus, ROOT } from "../support/corpus.js";

const ORDER = readFileSync(join(ROOT, "examples/order-process.xml"), "utf8");

/** Undoes the last edit, redoes it, and saves, all by keys. */
async function undoRedoSave(page, added) {
  const diff = () => page.getByRole("region", { name: "Changes" }).textContent();
  await poll(diff).toContain(added);
  await page.keyboard.press("Control+z");
  await poll(diff).not.toContain(added);
  await page.keyboard.press("Control+Shift+z");
  await poll(diff).toContain(added);
  await page.keyboard.press("Control+s");
  await page.getByText("Saved", { exact: true }).waitFor();
  expect(page.faults).toEqual([]);
}

/** Adds a variable to the first task of the selected node. */
async function addVariable(page, name) {
  await page.getByRole("searchbox").fill("");
  for (const key of ["ArrowRight", "ArrowRight"]) await page.getByRole("tree").press(key);
  await shows(page, /^Task(:|$)/);
  const before = await page.getByRole("button", { name: /^Variable\b/ }).count();
  const add = page.getByRole("button", { name: "Add to Variables" });
  if ((await add.count()) === 0) await page.getByRole("button", { name: "Add to Form" }).click();
  await add.click();
  await type(page.locator(`input[data-path$="variables[${before}].name"]`), name);
}

describeBrowser("propbind edit", (open) => {
  const openOrder = async (options) => {
    const file = scratch({ "order.xml": ORDER })("order.xml");
    return { file, page: await open(await startEditor(file), options) };
  };

  test("a user renames a node, adds a task variable, undoes, redoes and saves", async () => {
    const { file, page } = await openOrder();
    await page.locator("svg").getByText("Review Order").click();
    await shows(page, "Task node: Review Order");
    await type(field(page, "Name"), "Check Order");
    await addVariable(page, "discount");
    await undoRedoSave(page, "discount");
    expect(readFileSync(file, "utf8")).toBe(
      ORDER.replaceAll("Review Order", "Check Order").replace('required"/>', '$&\n        <variable name="discount"/>'),
    );
  });

  test("by keys alone: a refusal beside its field, markup as text, and a problem that leads to its field", async () => {
    const { page } = await openOrder();
    await shows(page, "Process: order");
    await page.getByRole("tree").focus();
    const headings = () => page.getByRole("heading").allTextContents();
    for (const key of ["End", "ArrowUp", "ArrowUp"]) {
      const before = await headings();
      await page.keyboard.press(key);
      await poll(headings).not.toEqual(before);
    }
    await shows(page, "End: Shipped");
    await poll(() => field(page, "Name").inputValue()).toBe("Shipped");
    for (const key of ["Tab", "Control+a", "Delete", "Enter"]) await page.keyboard.press(key);
    await page
      .locator(".row", { has: field(page, "Name") })
      .getByText("Name is required.")
      .waitFor();
    const markup = '<img src=x onerror="alert(1)">';
    await page.keyboard.type(`${markup}\n`);
    await shows(page, `End: ${markup}`);
    expect([await page.getByRole("treeitem", { name: markup }).count(), await page.locator("img").count()]).toEqual([
      1, 0,
    ]);

    await find(page, "process order", "Process: order");
    await page.getByRole("button", { name: /^Swimlanes/ }).press("Enter");
    await page.getByRole("button", { name: "Delete Swimlane: sales" }).press("Enter");
    await page.getByRole("button", { name: /Nothing has the key "sales"/ }).press("Enter");
    await page.locator('select[data-path="nodes[3].tasks[0].swimlane"]:focus').waitFor();
    expect(page.faults).toEqual([]);
  });

  test("the analyst set hides its properties", async () => {
    const { page } = await openOrder();
    await find(page, "Price Order", "Node: Price Order");
    await page.getByLabel("Asynchronous").waitFor();
    await page.getByRole("combobox", { name: "View" }).selectOption("analyst");
    await page.getByLabel("Asynchronous").waitFor({ state: "detached" });
    expect(await field(page, "Name").inputValue()).toBe("Price Order");
  });

  test("a file that changed on disk is not overwritten, the edits stay, and leaving warns", async () => {
    const { file, page } = await openOrder();
    await field(page, "Name").fill("mine");
    writeFileSync(file, "theirs");
    await page.keyboard.press("Control+s");
    await page.getByText("changed on disk").waitFor();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Download my version" }).click(),
    ]);
    expect([readFileSync(file, "utf8"), readFileSync(await download.path(), "utf8")]).toEqual([
      "theirs",
      ORDER.replace('"order"', '"mine"'),
    ]);
    const dialogs = [];
    page.on("dialog", (dialog) => dialogs.push(dialog.type()) && dialog.accept());
    await page.reload();
    await page.getByText("Unsaved changes").waitFor();
    expect(dialogs).toEqual(["beforeunload"]);
  });

  test.each(["light", "dark"])("axe finds nothing serious in %s", async (colorScheme) => {
    const { page } = await openOrder({ colorScheme });
    await page.locator("svg").getByText("Review Order").click();
    await shows(page, "Task node: Review Order");
    await type(field(page, "Name"), "Check Order");
    await page.getByText("Unsaved changes").waitFor();
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `editor-${colorScheme}.png`) });
    await type(field(page, "Name"), "");
    await page.getByText("Name is required.").waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    expect(
      violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id} ${nodes[0].html}`),
    ).toEqual([]);
  });

  test("a user's own mapping, with a Prop.xml", async () => {
    const text = readFileSync(join(ROOT, "examples/order.xml"), "utf8");
    const path = scratch({
      "o.xml": text,
      "r/shop/ProductProp.xml":
        '<object-descriptor><property name="Price" display-name="Unit price"/></object-descriptor>',
    });
    const page = await open(
      await startEditor(path("o.xml"), "--mapping", join(ROOT, "examples/order-mapping.xml"), "--resources", path("r")),
    );
    await find(page, "product 310", "Product: 310");
    await type(field(page, "Unit price"), "12.00");
    await undoRedoSave(page, "12.00");
    expect(readFileSync(path("o.xml"), "utf8")).toBe(text.replace("11.00", "12.00"));
  });

  test("10,000 elements can be searched and edited, with only the visible rows drawn", async () => {
    const states = Array.from({ length: 10_000 }, (_, i) => `  <state name="step ${i}"/>\n`).join("");
    const file = scratch({ "big.xml": `<process-definition>\n${states}</process-definition>` })("big.xml");
    const page = await open(await startEditor(file));
    await page.getByRole("tree").press("End");
    await page.getByRole("treeitem", { name: "step 9999" }).waitFor();
    expect(await page.getByRole("treeitem").count()).toBeLessThan(50);
    await find(page, "step 7777", "Wait state: step 7777");
    await type(field(page, "Name"), "lucky");
    await undoRedoSave(page, "lucky");
    expect(readFileSync(file, "utf8")).toContain(states.replace("step 7777", "lucky"));
  });

  test("in a plain page under the editor's CSP, the core reads and writes, and the element takes a theme and a control", async () => {
    const policy = (await fetch(await startEditor(join(ROOT, "examples/order-process.xml")))).headers.get(
      "content-security-policy",
    );
    const script = `import { PropertySheet, x } from "/propbind.js";
      const mapper = x.mapper("a", x.object({ n: x.attribute(x.int), s: x.attribute() }));
      const opened = mapper.open(Uint8Array.from('<?xml version="1.0" encoding="ISO-8859-1"?><a n="1" s="\\xe9\\x80"/>', (char) => char.charCodeAt(0)));
      const element = document.querySelector("propbind-sheet");
      element.style.setProperty("--propbind-text", "rgb(1, 2, 3)");
      element.controls = { integer: (row, commit) => Object.assign(document.createElement("button"), { onclick: () => commit(String(row.value + 1)) }) };
      element.sheet = new PropertySheet(opened);
      globalThis.result = () => [mapper.write(mapper.read(opened.toBytes()), { declaration: false }), getComputedStyle(element).color];`;
    const files = {
      "/": '<propbind-sheet></propbind-sheet><script type="module" src="/main.js"></script>',
      "/main.js": script,
      "/propbind.js": readFileSync(join(ROOT, "dist/browser/propbind.js")),
    };
    const page = await open(await serve(files, { "content-security-policy": policy }));
    await page.getByLabel("N", { exact: true }).click();
    expect([await page.evaluate("result()"), page.faults]).toEqual([['<a n="2" s="é\x80"/>\n', "rgb(1, 2, 3)"], []]);
  });

  describeCorpus("on real files", () => {
    test("a vendor's BPMN file", async () => {
      const bytes = corpusFile("bpmn/reference/A.2.0.bpmn");
      const file = scratch({ "a.bpmn": bytes })("a.bpmn");
      const page = await open(await startEditor(file));
      await page.locator(".djs-shape", { hasText: "Task 3" }).click();
      await shows(page, "Task: Task 3");
      await type(field(page, "Name"), "Pack goods");
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "bpmn.png") });
      await undoRedoSave(page, "Pack goods");
      expect(readFileSync(file, "latin1")).toBe(bytes.toString("latin1").replace('"Task 3"', '"Pack goods"'));
    });

    test("websale.par", async () => {
      const file = scratch({ "w.par": corpusFile("archives/websale.par") })("w.par");
      const page = await open(await startEditor(file));
      await find(page, "node Evaluate web order", "Task node: Evaluate web order");
      await type(field(page, "Name"), "Judge");
      await addVariable(page, "discount");
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "par.png") });
      await undoRedoSave(page, "discount");
      const texts = (zip) =>
        Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")]);
      const restored = texts(readFileSync(file)).map(([name, text]) => [
        name,
        text
          .replaceAll('"Judge"', '"Evaluate web order"')
          .replace(/\s+<controller>\s*<variable name="discount" ?\/>\s*<\/controller>/, ""),
      ]);
      expect(restored).toEqual(texts(corpusFile("archives/websale.par")));
      expect(
        texts(readFileSync(file))
          .filter(([, text]) => text.includes('"Judge"'))
          .map(([name]) => name),
      ).toEqual(["forms.xml", "gpd.xml", "processdefinition.xml"]);
    });
  });
});

test("the server gives data only with the key, to its own host and origin", async () => {
  const url = new URL(await startEditor(join(ROOT, "examples/order-process.xml")));
  const key = { "x-propbind-key": url.searchParams.get("key") };
  const status = async (path, headers, body = '{"command":{"type":"state"}}') =>
    (
      await once(request({ host: url.hostname, port: url.port, path, method: "POST", headers }).end(body), "response")
    )[0].resume().statusCode;
  expect([url.hostname, await status("/api/command", key), await status("/api/command", key, "{")]).toEqual([
    "127.0.0.1",
    200,
    400,
  ]);
  const refused = [
    {},
    { "x-propbind-key": "x".repeat(32) },
    { ...key, host: "example.org" },
    { ...key, origin: "http://example.org" },
  ];
  for (const headers of refused)
    expect([await status("/api/command", headers), await status("/api/download", headers)]).toEqual([403, 403]);
  expect([await status("/", {}), await status("/../package.json", key)]).toEqual([403, 404]);
});
