import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { button, describeBrowser, field, poll, serve, type } from "../support/browser.js";
import { ROOT } from "../support/corpus.js";

async function startExample() {
  const child = spawn("node", [join(ROOT, "examples/settings/server.js")], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => child.kill());
  return String((await once(child.stdout, "data"))[0]).trim();
}

test.each(['{"op":"set","text":"1"}', "[1]", "null", "{"])(
  "the example's server refuses the body %s as an invalid argument",
  async (body) => {
    const response = await fetch(`${await startExample()}sheet`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    expect([response.status, (await response.json()).result.problems[0].code]).toEqual([400, "invalid-argument"]);
  },
);

const APP = `
  import { StrictMode, useState, useSyncExternalStore } from "react";
  import { createRoot } from "react-dom/client";
  import { DescriptorManager, defineDescriptor, PropertySheet, x } from "propbind";
  import "propbind/editor";

  const Price = x.object({ currency: x.attribute(), value: x.text(x.decimal) });
  const Item = x.object({ name: x.attribute(), price: x.element(Price) }, { name: "Item" });
  const Shop = x.object({ stars: x.attribute(x.int), slug: x.attribute(), title: x.attribute(), items: x.list("item", Item) });
  const model = x.mapper("shop", Shop).open('<shop stars="1"><item name="Tea"><price currency="EUR">3.20</price></item></shop>');
  const properties = { stars: { editor: "Stars" }, title: { listener: "slug", validator: "short" }, slug: { readOnly: true }, items: { expanded: true } };
  const options = {
    descriptors: new DescriptorManager({ descriptors: [defineDescriptor(Shop, { properties })] }),
    editors: { Stars: {} },
    listeners: { slug: ({ object }) => void (object.slug = object.title.toLowerCase()) },
    validators: { short: (title) => title.length > 5 && { warning: "That is long." } },
  };
  const sheets = [new PropertySheet(model, options), new PropertySheet(model, { ...options, readOnly: true })];
  const controls = {
    Stars: (row, commit) => Object.assign(document.createElement("input"), { type: "range", max: "5", value: row.text, oninput: ({ target }) => commit(target.value) }),
  };

  function App() {
    const [isLocked, setLocked] = useState(false);
    const { dirty } = useSyncExternalStore(sheets[0].subscribe, sheets[0].getSnapshot);
    return (
      <>
        <button onClick={() => setLocked(true)}>Lock</button>
        <button disabled={!dirty} onClick={() => sheets[0].undo()}>Undo</button>
        <propbind-sheet sheet={sheets[Number(isLocked)]} controls={controls} />
        <pre>{model.toString()}</pre>
      </>
    );
  }
  createRoot(document.getElementById("app")).render(<StrictMode><App /></StrictMode>);`;

describeBrowser("<propbind-sheet>", (open) => {
  test("the example shows a conditional field and computed choices, in two languages", async () => {
    const url = await startExample();
    const page = await open(`${url}?lang=de`);
    const zone = page.getByRole("combobox", { name: "Zone" });
    await page.getByRole("heading", { name: "Adresse" }).waitFor();
    expect([await zone.isDisabled(), await field(page, "Adresse des Proxys").count()]).toEqual([true, 0]);
    await page.getByRole("combobox", { name: "Region" }).selectOption("Europa");
    await poll(() => zone.getByRole("option").allTextContents()).toEqual(["(keine)", "eu-a", "eu-b"]);
    await zone.selectOption("eu-b");
    await page.getByRole("checkbox", { name: "Proxy verwenden" }).check();
    await page.getByText("Adresse des Proxys fehlt.").waitFor();
    await page.getByRole("link", { name: "English" }).click();
    await type(field(page, "Address of the proxy"), "relay");
    await poll(async () => (await fetch(`${url}server.xml`)).text()).toBe(
      '<server host="example.org" region="eu" zone="eu-b" proxied="true" proxy="relay"/>',
    );
    expect(page.faults).toEqual([]);
  });

  test("in a React application: a custom control keeps the focus, and listeners, warnings, copies and readOnly show", async () => {
    const stdin = { contents: APP, loader: "jsx", resolveDir: ROOT };
    const [bundle] = buildSync({
      stdin,
      bundle: true,
      write: false,
      format: "esm",
      jsx: "automatic",
      tsconfigRaw: {},
    }).outputFiles;
    const page = await open(
      await serve({ "/": '<div id="app"></div><script type="module" src="/app.js"></script>', "/app.js": bundle.text }),
    );
    const xml = () => page.locator("pre").textContent();
    await page.getByRole("slider").focus();
    for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowRight");
    await poll(xml).toContain('stars="4"');
    await button(page, "Undo").click();
    await poll(() => page.getByRole("slider").inputValue()).toBe("3");
    await type(field(page, "Title"), "Teahouse");
    await page.getByText("That is long.").waitFor();
    expect(await field(page, "Slug").inputValue()).toBe("teahouse");
    await button(page, "Duplicate Item: Tea").click();
    await button(page, /^Item: Tea/)
      .last()
      .click();
    await type(field(page, "Price"), "4.10");
    await poll(xml).toMatch(/3\.20.*"EUR">4\.10/s);
    await button(page, "Lock").click();
    await poll(() => field(page, "Title").isEditable()).toBe(false);
    expect([await button(page, /^Delete/).count(), page.faults]).toEqual([0, []]);
  });
});
