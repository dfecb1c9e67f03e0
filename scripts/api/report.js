// Every public name with its declaration, in one file. A change to the API then shows in the diff of a commit.
import { MODULES, print, typesUsedBy } from "./declarations.js";

export function report() {
  const reported = new Map();
  const used = new Set();

  const describe = ({ name, symbol, members }, place) => {
    if (reported.has(symbol)) return `// ${name}: as in ${reported.get(symbol)}`;
    reported.set(symbol, place);
    if (members) return `// ${name}\n${describeAll(members, `${place} ${name}`)}`;
    for (const type of typesUsedBy(symbol)) used.add(type);
    return `// ${name}\n${symbol.declarations.map(print).join("\n")}`;
  };
  const describeAll = (members, place) => members.map((member) => describe(member, place)).join("\n");

  const sections = MODULES.map(({ name, members }) => `## ${name}\n\n${describeAll(members, name) || "// no names"}\n`);
  // A change to a type that is not exported can break a program too. The set grows as its members are described.
  const unexported = [];
  for (const symbol of used)
    if (!reported.has(symbol)) unexported.push(describe({ name: symbol.name, symbol }, "the types below"));
  return [...sections, `## Types that these use, and that are not exported\n\n${unexported.sort().join("\n")}\n`].join(
    "\n",
  );
}
