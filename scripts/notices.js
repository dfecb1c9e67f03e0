// The licences of the packages that the ready bundles hold. Those ask for their notices in every copy.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The folder of the package that a name means to the code in a folder. */
function folderOf(name, from) {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  return from === "." ? undefined : folderOf(name, dirname(from));
}

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function noticeOf(folder) {
  const { name, version, license, author } = manifestOf(folder);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file
    ? readFileSync(join(folder, file), "utf8").trim()
    : `Licence: ${license}. Author: ${author?.name ?? author}.`;
  return `${name} ${version}\n\n${text}\n`;
}

/** The notices for the input files of a bundle. A package may have its own dependencies built in, so those count too. */
export function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) {
      const found = folderOf(name, folder);
      if (found) folders.add(found);
    }
  const heading = "The files in this folder hold code of the following packages.\n";
  return [heading, ...[...folders].sort().map(noticeOf)].join(`\n${"-".repeat(80)}\n\n`);
}
