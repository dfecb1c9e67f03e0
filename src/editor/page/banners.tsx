import type { ComponentChildren, JSX } from "preact";
import type { Client } from "./client.js";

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

/** What the user must know or decide before going on. */
export function Banners({ client }: { client: Client }): JSX.Element {
  const { failure, reply } = client;
  const { changedOnDisk, leftover, misfits, sheet } = reply;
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
