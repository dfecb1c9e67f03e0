import type { ComponentChildren, JSX } from "preact";
import type { EditConflict } from "../session/protocol.js";
import type { Client } from "./client.js";

const LONGEST_VALUE = 2000;

function Banner({
  text,
  list = [],
  children,
}: {
  text: string;
  list?: string[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="failure" role="alert">
      <div>
        {text}
        {list.length > 0 && (
          <ul>
            {list.map((line) => (
              <li>{line}</li>
            ))}
          </ul>
        )}
      </div>
      {children}
    </div>
  );
}

/** Both values of each place that the user and another program have changed. The file's is in force until the user chooses. */
function Conflicts({ client }: { client: Client }): JSX.Element {
  const side = (
    { id, path }: EditConflict,
    which: "mine" | "onDisk",
    title: string,
    value: string | undefined,
  ): JSX.Element => (
    <div>
      <button
        type="button"
        aria-label={`${title} for ${path}`}
        onClick={() => client.send({ type: "resolve", id, side: which })}
      >
        {title}
      </button>
      {value === undefined ? <em>removed</em> : <code>{value.slice(0, LONGEST_VALUE)}</code>}
    </div>
  );
  return (
    <section class="conflicts" role="alert" aria-label="Conflicts">
      <p>You and another program have changed the same things. The file's version is shown until you choose.</p>
      {client.reply.conflicts.map((conflict) => (
        <div key={conflict.id} class="conflict">
          <strong>{conflict.path}</strong>
          {side(conflict, "mine", "Use mine", conflict.mine)}
          {side(conflict, "onDisk", "Keep the file's", conflict.onDisk)}
        </div>
      ))}
    </section>
  );
}

/** What the user must know or decide before going on. */
export function Banners({ client }: { client: Client }): JSX.Element {
  const { failure, reply, newErrors } = client;
  const { changedOnDisk, leftover, conflicts, sheet } = reply;
  const misfits = reply.misfits.slice(0, reply.misfits.length - conflicts.length);
  const button = (label: string, onClick: () => unknown): JSX.Element => (
    <button type="button" onClick={onClick}>
      {label}
    </button>
  );
  const download = sheet.dirty && button("Download my version", () => client.download());
  return (
    <div class="banners">
      {failure && !(changedOnDisk && failure.code === "changed-on-disk") && (
        <Banner text={failure.message}>{failure.code && !changedOnDisk && download}</Banner>
      )}
      {changedOnDisk && (
        <Banner text="The file has changed on disk, and will not be overwritten.">
          {button(sheet.dirty ? "Reload and redo my edits" : "Reload", () => client.send({ type: "reload" }))}
          {download}
        </Banner>
      )}
      {newErrors && (
        <Banner
          text="Your edits have made the file invalid, so it is not saved yet:"
          list={newErrors.map(({ message }) => message)}
        >
          {button("Save anyway", () => client.send({ type: "save" }))}
          {button("Keep editing", () => client.dismissErrors())}
        </Banner>
      )}
      {conflicts.length > 0 && <Conflicts client={client} />}
      {leftover.length > 0 && (
        <Banner text="These edits were not saved the last time:" list={leftover}>
          {button("Restore", () => client.send({ type: "restore" }))}
          {button("Discard", () => client.send({ type: "discard" }))}
        </Banner>
      )}
      {misfits.length > 0 && (
        <Banner text="These edits no longer fit the file, and were not made:" list={misfits}>
          {button("Dismiss", () => client.send({ type: "dismiss" }))}
        </Banner>
      )}
    </div>
  );
}
