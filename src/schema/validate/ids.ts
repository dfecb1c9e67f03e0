import { quote } from "../../errors/wording.js";
import { repeatedKey } from "../../factory/internal.js";
import type { EntityTexts } from "../../xmlio/events.js";
import { detach } from "../../xmlio/scan/names.js";
import { trimmed } from "../../xmlio/white-space.js";
import type { Atom } from "./datatypes.js";
import type { Report, Site } from "./frame.js";

/** The IDs of one document, and the values that name an ID or an entity. */
export class Ids {
  entities: EntityTexts | undefined;
  private readonly ids = new Set<string>();
  /** The references whose ID has not come yet. */
  private readonly waiting = new Map<string, Site[]>();

  constructor(private readonly report: Report) {}

  note(atoms: readonly Atom[], site: () => Site): void {
    const { ids, waiting, report } = this;
    for (const { type, text } of atoms) {
      const name = detach(trimmed(text));
      const { builtIn } = type.definition;
      if (builtIn === "ID") {
        if (ids.size === ids.add(name).size) report.add("duplicate-key", repeatedKey({ property: "ID" }, name), site());
        waiting.delete(name);
      } else if (builtIn === "IDREF" && !ids.has(name)) {
        const sites = waiting.get(name) ?? [];
        if (sites.push(site()) === 1) waiting.set(name, sites);
      } else if (builtIn === "ENTITY" && !this.isExternalEntity(name))
        report.add(
          "invalid-value",
          `Expected the name of an unparsed entity of the DTD, but found ${quote(name)}.`,
          site(),
        );
    }
  }

  finish(): void {
    for (const [name, sites] of this.waiting)
      for (const site of sites) this.report.add("dangling-reference", `Nothing has the ID ${quote(name)}.`, site);
  }

  private isExternalEntity(name: string): boolean {
    const entity = this.entities?.get(name);
    return entity !== undefined && entity.text === undefined;
  }
}
