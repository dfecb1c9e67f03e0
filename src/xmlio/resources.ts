import type { Input } from "./encoding/decode.js";

/** Where mapping files, descriptors and schemas come from. Paths use "/". */
export interface Resources {
  /** Undefined if there is no such file. */
  read(path: string): Input | undefined;
  /** The names directly in a folder, those of folders with a "/" after them. Undefined if there is no such folder. */
  list(folder: string): string[] | undefined;
}

/** What an absolute path starts with: a share of Windows as in `\\server\share\`, a drive as in `C:\`, or a slash. */
const ROOT = /^(?:[\\/]{2}[^\\/]+[\\/][^\\/]+(?:[\\/]|$)|[a-z]:[\\/]|[\\/])/i;

/** Joins paths, and resolves "." and "..". */
export function joinPath(...parts: string[]): string {
  const steps: string[] = [];
  const joined = parts.filter((part) => part !== "").join("/");
  const root = ROOT.exec(joined)?.[0] ?? "";
  for (const step of joined.slice(root.length).split(/[\\/]/)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return root.replaceAll("\\", "/") + steps.join("/");
}

/** The path that `target` means in the file `from`. */
export function besidePath(from: string, target: string): string {
  return ROOT.test(target) ? joinPath(target) : joinPath(from, "..", target);
}

/** Resources that are held in memory, by path. It serves browsers and tests. */
export function inMemory(files: Readonly<Record<string, Input>>): Resources {
  const normal = (path: string): string => joinPath(path).replace(/^\/+/, "");
  const byPath = new Map(Object.entries(files).map(([path, content]) => [normal(path), content]));
  return {
    read: (path) => byPath.get(normal(path)),
    list(folder) {
      const prefix = normal(folder) === "" ? "" : `${normal(folder)}/`;
      const names = [...byPath.keys()]
        .filter((path) => path.startsWith(prefix))
        .map((path) => path.slice(prefix.length).replace(/\/.*/s, "/"));
      return names.length > 0 ? [...new Set(names)].sort() : undefined;
    },
  };
}

/** Several resources as one. Where they have the same path, the first wins. */
export function layered(...layers: Resources[]): Resources {
  return {
    read: (path) => layers.reduce<Input | undefined>((found, layer) => found ?? layer.read(path), undefined),
    list(folder) {
      const lists = layers.map((layer) => layer.list(folder)).filter((names) => names !== undefined);
      return lists.length > 0 ? [...new Set(lists.flat())].sort() : undefined;
    },
  };
}
