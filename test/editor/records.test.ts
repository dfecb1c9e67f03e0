import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { button, describeBrowser, field, find, poll, save, shows, spawnEditor, type } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { INVOICE_SCHEMA, invoice } from "../support/invoices.js";

const [PAPER, PEN, INK] = [
  [1, "Paper", "1.00"],
  [2, "Pen", "2.00"],
  [3, "Ink", "3.00"],
];

describeBrowser("an invoice under its schema", (open) => {
  async function openInvoice(launcher) {
    const path = scratch({ "i.xsd": INVOICE_SCHEMA, "files/i.xml": invoice([PAPER, PEN, INK]) });
    const file = path("files/i.xml");
    const spawn = () => spawnEditor([file, "--mapping", path("i.xsd")], path("state"), launcher);
    const { child, url } = await spawn();
    return { page: await open(url), child, spawn, path, file, text: () => readFileSync(file, "utf8") };
  }

  const crash = (child) => child.kill("SIGKILL") && once(child, "exit");

  test("after a reload an edit follows its line, and a conflict lets the user choose", async () => {
    const { page, file, text } = await openInvoice();
    await find(page, "Paper", "Paper");
    await type(field(page, "Price"), "1.50");
    await find(page, "Pen", "Pen");
    await type(field(page, "Price"), "2.50");
    await page.getByText('">2.50</Price>').waitFor();
    writeFileSync(file, invoice([INK, [2, "Pen", "9.00"], PAPER]));
    await button(page, "Reload and redo my edits").click();
    const conflicts = page.getByRole("alert", { name: "Conflicts" });
    await poll(() => conflicts.locator("code").allTextContents()).toEqual(["2.50", "9.00"]);
    await shows(page, "Pen");
    await button(page, /^Use mine/).click();
    await conflicts.waitFor({ state: "detached" });
    await save(page);
    expect(text()).toBe(invoice([INK, [2, "Pen", "2.50"], [1, "Paper", "1.50"]]));
  });

  test("refused and unsent text outlasts a reload of the page, a reload of the file and a crash", async () => {
    const { page, file, child, spawn } = await openInvoice();
    const expectPending = async (each) => {
      await each.getByText("2 pending").waitFor();
      await button(each, /^“cheap”/).click();
      await shows(each, "Pen");
      await poll(() => field(each, "Price").inputValue()).toBe("cheap");
    };
    await button(page, /^Code/).click();
    await field(page, "Value to add to Code").fill("77");
    await find(page, "Pen", "Pen");
    await type(field(page, "Price"), "cheap");
    await page.getByRole("alert").filter({ hasText: "decimal" }).waitFor();
    page.on("dialog", (dialog) => dialog.accept());
    await page.reload();
    await expectPending(page);
    writeFileSync(file, invoice([PEN, INK, PAPER]));
    await button(page, "Reload").click();
    await button(page, "Reload").waitFor({ state: "detached" });
    await expectPending(page);
    await crash(child);
    const next = await open((await spawn()).url);
    await next.getByText('Typed "77"').waitFor();
    await button(next, "Restore").click();
    await expectPending(next);
  });

  test("refused text stays with its item when the list changes", async () => {
    const { page } = await openInvoice();
    await button(page, /^Code/).click();
    await type(field(page, "2"), "two");
    await button(page, "Move 2 up").click();
    await poll(() => Promise.all(["1", "2"].map((name) => field(page, name).inputValue()))).toEqual(["two", "1"]);
  });

  test("two commands on one file keep their own edits, and the next one offers both", async () => {
    const { page, child, spawn, text } = await openInvoice();
    await type(field(page, "Payable amount"), "20.00");
    await page.getByText("Unsaved changes").waitFor();
    const second = await spawn();
    const other = await open(second.url);
    await type(field(other, "Id"), "B-2");
    await other.getByText("Unsaved changes").waitFor();
    expect(await button(other, "Restore").count()).toBe(0);
    for (const each of [child, second.child]) await crash(each);
    const last = await open((await spawn()).url);
    await button(last, "Restore").click();
    await save(last);
    expect(text()).toBe(invoice([PAPER, PEN, INK]).replace("12.50", "20.00").replace("A-1", "B-2"));
  });

  test("the problems are the validator's, lead to their row, and a save that they would spoil asks first", async () => {
    const { page, text } = await openInvoice();
    await find(page, "Ink", "Ink");
    await type(field(page, "Id"), "1");
    await find(page, "Pen", "Pen");
    await page.getByRole("region", { name: "Problems" }).getByRole("button").click();
    await shows(page, "Ink");
    await page.keyboard.press("Control+s");
    await page.getByText("Your edits have made the file invalid").waitFor();
    expect(text()).toContain("<ID>3</ID>");
    await button(page, "Save anyway").click();
    await poll(text).not.toContain("<ID>3</ID>");
  });

  test("lines have labels, values show with their units, XML names are found, and comments are shown", async () => {
    const { page } = await openInvoice();
    const names = ["Payable amount", "Paper", "Pen", "Ink"];
    await poll(() => page.locator(".tree .name").allTextContents()).toEqual(expect.arrayContaining(names));
    await page.getByRole("note").filter({ hasText: "With tax." }).waitFor();
    await page.getByRole("searchbox").fill("PayableAmount");
    await poll(() => page.locator(".tree .kind").allTextContents()).toEqual(["12.50 EUR"]);
    expect(await page.getByRole("combobox", { name: "View" }).count()).toBe(0);
  });

  /** The superuser may write anywhere, unless it gives that up. */
  const WITHOUT_PRIVILEGES = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override", "node"] : ["node"];
  /** A limit on the size of files gives the same short write as a disk that fills up. */
  const ON_FULL_DISK = ["sh", "-c", 'ulimit -f 1 && exec node "$@"', "sh"];

  test.each([
    ["no permission", WITHOUT_PRIVILEGES, /permission/i],
    ["a full disk", ON_FULL_DISK, /too large|no space/i],
  ])("a save that fails for %s shows the cause, and keeps the edits and the file", async (_cause, launcher, cause) => {
    const { page, path, text } = await openInvoice(launcher);
    const before = text();
    const id = "long-".repeat(300);
    chmodSync(path("files"), launcher === ON_FULL_DISK ? 0o755 : 0o555);
    onTestFinished(() => chmodSync(path("files"), 0o755));
    await type(field(page, "Id"), id);
    await page.keyboard.press("Control+s");
    await page.getByRole("alert").filter({ hasText: cause }).waitFor();
    await page.getByText("Unsaved changes").waitFor();
    await button(page, "Download my version").waitFor();
    expect([text(), await field(page, "Id").inputValue()]).toEqual([before, id]);
  });
});
