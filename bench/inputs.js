import { existsSync, readdirSync, readFileSync } from "node:fs";

const CORPUS = new URL("../../shared/corpus/", import.meta.url);

/** The files of a folder of the corpus as text, or undefined without the corpus. */
export function corpus(folder) {
  const base = new URL(`${folder}/`, CORPUS);
  if (!existsSync(base)) return undefined;
  return readdirSync(base).map((name) => {
    const bytes = readFileSync(new URL(name, base));
    return bytes.toString(/encoding="ISO-8859-1"/i.test(bytes.toString("latin1", 0, 100)) ? "latin1" : "utf8");
  });
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

export function jpdlProcess(nodes) {
  const states = repeat(
    nodes,
    (i) => `  <state name="step ${i}">\n    <transition name="next" to="step ${(i + 1) % nodes}"/>\n  </state>\n`,
  );
  return `<process-definition xmlns="urn:jbpm.org:jpdl-3.2" name="chain">\n${states}</process-definition>\n`;
}
