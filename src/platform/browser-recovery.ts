// "#recovery" in a browser. It needs sax, so a bundle gets it only if the page imports "propbind/recover".

import { PropbindError } from "../errors/propbind-error.js";

type Recovery = Pick<typeof import("../xmlio/recover/recover.js"), "isWellFormed" | "recover">;

let recovery: Recovery | undefined;

export function provideRecovery(provided: Recovery): void {
  recovery = provided;
}

function provided(): Recovery {
  if (recovery) return recovery;
  throw new PropbindError("unsupported", 'In a browser, the option recover needs: import "propbind/recover".');
}

export const isWellFormed: Recovery["isWellFormed"] = (...args) => provided().isWellFormed(...args);
export const recover: Recovery["recover"] = (...args) => provided().recover(...args);
