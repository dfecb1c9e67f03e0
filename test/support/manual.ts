import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The paths of the Markdown files of the manual, in a clone or in an installed package. */
export function pagesIn(root) {
  const docs = readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`);
  return [...readdirSync(root), ...docs].filter((name) => name.endsWith(".md"));
}

const proseOf = (file) => readFileSync(file, "utf8").replace(/^```.*?^```$/gms, "");

/** What a link can name after its "#", as GitHub makes that from each heading. */
function anchorsOf(file) {
  return [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** The links that lead to no file, or to no heading in it. */
export function brokenLinks(root) {
  return pagesIn(root).flatMap((page) =>
    [...proseOf(join(root, page)).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
}
