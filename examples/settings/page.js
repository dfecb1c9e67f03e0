// Shows a sheet that lives on the server. The element needs only these four functions.
import "/propbind.js";

const address = `/sheet${location.search}`;
const listeners = new Set();
let { snapshot } = await (await fetch(address)).json();

document.querySelector("propbind-sheet").sheet = {
  subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
  getSnapshot: () => snapshot,
  async apply(edit) {
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(edit) };
    const reply = await (await fetch(address, request)).json();
    snapshot = reply.snapshot;
    for (const listener of listeners) listener();
    return reply.result;
  },
  expand() {},
};
