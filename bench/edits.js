import { XmlDocument } from "libxml2-wasm";
import { openXml } from "propbind/plain";
import { repeat } from "./inputs.js";
import { printRace, race } from "./measure.js";

const strings = (count) =>
  `<resources>\n${repeat(count, (i) => `  <string name="s${i}">Text ${i}</string>\n`)}</resources>\n`;
const POM = `<project>\n  <dependencies>\n${repeat(
  2000,
  (i) => `    <dependency><artifactId>a${i}</artifactId><version>${i}</version></dependency>\n`,
)}  </dependencies>\n</project>\n`;

/** Each opens a text, and does a job on it through the same four functions. */
const TOOLS = {
  propbind(text, job) {
    const file = openXml(text);
    return job({ get: file.get, select: file.select, set: file.set, save: file.toString });
  },
  "libxml2-wasm"(text, job) {
    const file = XmlDocument.fromString(text);
    const result = job({
      get: (path) => file.root.get(path).content,
      select: (path) => file.root.find(path),
      set: (path, value) => Object.assign(file.root.get(path), { value }),
      save: () => file.toString({ format: false }),
    });
    file.dispose();
    return result;
  },
};

const setting = (count) => (file) => {
  for (let i = 0; i < count; i++) file.set(`string[@name="s${i * 2}"]/@name`, `new${i}`);
  return file.save().split('"new').length - 1;
};
const querying = (file) => repeat(50, (i) => file.get(`//dependency[artifactId="a${i * 40}"]/version`));

/** The input, the job, its result, and for a slow job the number of rounds. */
const JOBS = {
  "Open 4,000 strings, make one edit, save": [strings(4000), setting(1), 1],
  "Open 4,000 strings, make 100 edits, save": [strings(4000), setting(100), 100],
  "Open 10,000 strings, make 5,000 edits, save": [strings(10_000), setting(5000), 5000, 1],
  "Open a POM, make 50 queries at any depth": [POM, querying, repeat(50, (i) => i * 40)],
  "Open a POM, select all versions": [POM, (file) => file.select("//version").length, 2000],
};

/** Queries and edits by XPath, beside libxml2 as WebAssembly. */
export async function edits() {
  const races = [];
  for (const [title, [text, job, expected, rounds]] of Object.entries(JOBS)) {
    const contenders = Object.entries(TOOLS).map(([name, tool]) => ({
      name,
      run: () => tool(text, job),
      check: (result) => result === expected,
    }));
    const results = await race(contenders, rounds);
    printRace(title, results);
    races.push({ title, results });
  }
  return races;
}
