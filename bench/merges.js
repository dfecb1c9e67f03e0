import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { x } from "propbind";
import { mergeXml } from "propbind/merge";
import { migrating } from "propbind/plain";
import { bpmnProcess, repeat } from "./inputs.js";
import { printRace, race } from "./measure.js";

/** Each side edits one in so many tasks, on lines that do not touch, so that git merges them too. */
const edited = (text, every, offset, mark) =>
  text.replace(/name="Step (\d+)/g, (found, number) => (number % every === offset ? `${found} ${mark}` : found));

const siblings = (count) => `<tasks>\n${repeat(count, (i) => `  <task id="t${i}" name="Step ${i}"/>\n`)}</tasks>\n`;

/** Three-way merges beside `git merge-file`, which is a process of its own and compares only lines. */
export async function merges() {
  const folder = mkdtempSync(join(tmpdir(), "propbind-"));
  const inputs = {
    "1 MB of BPMN": bpmnProcess(5400),
    "10 MB of BPMN": bpmnProcess(52_000),
    "20,000 siblings": siblings(20_000),
  };
  const races = [];
  for (const [name, base] of Object.entries(inputs)) {
    const [ours, theirs] = [edited(base, 100, 0, "ours"), edited(base, 100, 50, "theirs")];
    for (const [file, text] of Object.entries({ base, ours, theirs })) writeFileSync(join(folder, file), text);
    const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 };
    const check = (text) => text === edited(ours, 100, 50, "theirs");
    const contenders = [
      { name: "propbind", run: () => mergeXml(base, ours, theirs).text, check },
      {
        name: "git merge-file",
        run: () => spawnSync("git", ["merge-file", "-p", "ours", "base", "theirs"], options).stdout,
        check,
      },
    ];
    races.push({ title: `Merge ${name}`, results: await race(contenders, 3) });
    printRace(races.at(-1).title, races.at(-1).results, base.length);
  }
  rmSync(folder, { recursive: true });
  return races;
}

/** What migrations that do not apply add to reading a current file. */
export async function migrations() {
  const Task = x.object({ id: x.attribute(), name: x.attribute() });
  const current = x.mapper("tasks", x.object({ tasks: x.list("task", Task) }));
  const withSteps = (...paths) =>
    migrating(
      current,
      paths.map((when) => ({ when, migrate() {} })),
    );
  const mappers = {
    "no migrations": current,
    "three on the root": withSteps("/tasks[@version = 1]", "/tasks[@version = 2]", "/jobs"),
    "one on any element": withSteps("//task[@owner]"),
  };
  for (const count of [20, 20_000]) {
    const text = siblings(count);
    const contenders = Object.entries(mappers).map(([name, mapper]) => ({
      name,
      run: () => mapper.read(text),
      check: ({ tasks }) => tasks.length === count,
    }));
    printRace(`Read a current file of ${count} elements`, await race(contenders), text.length);
  }
  return [];
}
