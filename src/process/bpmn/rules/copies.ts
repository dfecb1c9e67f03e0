import type { EditRule } from "../../../factory/index.js";
import * as b from "../model.generated.js";

/** A copy points to all that its original did. It must not claim what is the original's alone: flows, lane members, a process. */
export const separateCopies: EditRule = {
  follow({ copies }, model) {
    const made = new Set<unknown>(copies?.values());
    const dropOthers = (list: readonly object[]): void => {
      for (const each of list.filter((member) => !made.has(member))) model.drop(list, each);
    };
    for (const copy of made) {
      if (model.is(copy, b.FlowNode)) {
        for (const flows of [copy.incoming, copy.outgoing]) dropOthers(flows as object[]);
        const brancher = copy as b.Activity;
        if (brancher.default !== undefined && !made.has(brancher.default)) model.set(brancher, "default", undefined);
      } else if (model.is(copy, b.Lane)) dropOthers(copy.flowNodeRef as object[]);
      else if (model.is(copy, b.Participant) && copy.processRef) model.set(copy, "processRef", undefined);
    }
  },
};
