import { unknownContent } from "../factory/index.js";
import { isElement } from "../xmlio/tree.js";
import type { InitMode } from "./binding.js";
import { SECTIONS, type Section, SHORT_LIVED, type WireDefinition } from "./parser.js";
import type { Definition } from "./value-syntax.js";

/** A definition that stands directly in a context, and the file that it is in. */
export interface Entry {
  definition: Definition & { init?: InitMode; scope?: string; singleton?: boolean };
  source: WireDefinition;
}

/** The entries of the long-lived context or of a unit of work, imports included, in the order of the files. */
export function entriesOf(
  source: WireDefinition,
  shortLived: boolean,
  section: Section = source.root,
  inShortLived = false,
): Entry[] {
  return section.definitions.flatMap((definition) => {
    const { $element } = definition;
    const imported = source.imports.get(definition);
    if (imported) return entriesOf(imported, shortLived, imported.root, inShortLived);
    if (source.bindings.has($element)) return inShortLived === shortLived ? [{ definition, source }] : [];
    return SECTIONS.includes($element)
      ? entriesOf(source, shortLived, definition as Section, inShortLived || SHORT_LIVED.includes($element))
      : [];
  });
}

/** The first tag with no binding that stands anywhere in a definition. */
export function unboundTagIn(definition: object): string | undefined {
  const parts = [definition];
  for (const part of parts) {
    const unbound = unknownContent(part).children.find(isElement);
    if (unbound) return unbound.name;
    for (const value of Object.values(part))
      if (typeof value === "object" && value !== null && !isElement(value) && !ArrayBuffer.isView(value))
        parts.push(value);
  }
  return undefined;
}
