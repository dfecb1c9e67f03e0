// Text that has been typed and is not in the model. The session keeps it, so that it outlasts the page and the reading of the file.

import { type Draft, keyOfDraft } from "../element/drafts.js";
import { ITEM_MARK } from "../element/source.js";
import { type Address, addressOf, entryAt } from "./addresses.js";
import type { Objects } from "./objects.js";
import type { Request } from "./protocol.js";

/** A draft that needs no ids. It has an address for each id in the key of its row, or null for an object that is gone. */
export interface PortableDraft extends Draft {
  addresses: (Address | null)[];
}

/** The key of a row is like `12 .name`, or `12 .name,15 .name` for several objects. */
function withIds(row: string, replace: (id: number) => number): string {
  const [rows, ...item] = row.split(ITEM_MARK);
  return [rows.replace(/(?<=^|,)-?\d+(?= )/g, (id) => String(replace(Number(id)))), ...item].join(ITEM_MARK);
}

export class KeptDrafts {
  private readonly drafts = new Map<string, Draft>();
  /** A draft whose object is not found gets an id that none has. It stays in the list of what is not in the file. */
  private lastLostId = 0;

  get all(): Draft[] {
    return [...this.drafts.values()];
  }

  update(changes: NonNullable<Request["drafts"]>): void {
    for (const change of changes) {
      if ("text" in change) this.drafts.set(keyOfDraft(change), change);
      else this.drafts.delete(keyOfDraft(change));
    }
  }

  portable(objects: Objects): PortableDraft[] {
    return this.all.map((draft) => {
      const addresses: (Address | null)[] = [];
      withIds(draft.row, (id) => addresses.push(addressOf(objects, id) ?? null));
      return { ...draft, addresses };
    });
  }

  add(drafts: readonly PortableDraft[], objects: Objects): void {
    this.update(
      drafts.map(({ addresses, ...draft }) => {
        const ids = addresses.map((address) => (address && entryAt(objects, address)?.id) ?? --this.lastLostId);
        return { ...draft, row: withIds(draft.row, () => ids.shift() as number) };
      }),
    );
  }

  /** Moves them to the same objects in another reading. */
  move(from: Objects, to: Objects): void {
    const portable = this.portable(from);
    this.drafts.clear();
    this.add(portable, to);
  }
}
