import type { ComponentChildren, JSX } from "preact";
import type { Problem } from "../../errors/index.js";
import type { PropbindSheet } from "../element/sheet-element.js";
import type { Hunk } from "../session/protocol.js";

const MOST_PROBLEMS = 200;
const KINDS: Record<string, string> = { "+": "added", "-": "removed" };

export function Changes({ hunks }: { hunks: Hunk[] }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keys
    <section class="changes" aria-label="Changes" tabIndex={0}>
      <h2>Changes to save</h2>
      {hunks.length === 0 && <p class="empty">None. The file is as it was saved.</p>}
      {hunks.map(({ file, line, lines }) => (
        <pre>
          <span class="place">{`${file.replace(/.*[\\/]/, "")}, line ${line}`}</span>
          {lines.map((text) => (
            <span class={KINDS[text[0]]}>{text}</span>
          ))}
        </pre>
      ))}
    </section>
  );
}

export function Pending({
  pending,
  reveal,
}: Pick<PropbindSheet, "pending"> & { reveal(key: string): void }): JSX.Element {
  return (
    <>
      {pending.length > 0 && <h2>Typed, but not in the file</h2>}
      {pending.map(({ key, label, text, discard }) => (
        <div class="pending">
          <button type="button" onClick={() => reveal(key)}>
            “{text}”<span class="place">{label}</span>
          </button>
          <button type="button" aria-label={`Discard “${text}”`} onClick={discard}>
            ✕
          </button>
        </div>
      ))}
    </>
  );
}

export function Problems({
  problems,
  reveal,
  children,
}: {
  problems: Problem[];
  reveal(path: string): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keys
    <section class="problems" aria-label="Problems" tabIndex={0}>
      <h2>Problems{problems.length > 0 && ` (${problems.length})`}</h2>
      {problems.length === 0 && <p class="empty">None.</p>}
      {problems.slice(0, MOST_PROBLEMS).map(({ severity, message, path, file, line }) => (
        <button type="button" onClick={() => reveal(path ?? "")}>
          <strong class={severity}>{severity === "error" ? "Error" : "Warning"}</strong> {message}
          <span class="place">{path ?? `${file?.replace(/.*[\\/]/, "")}, line ${line}`}</span>
        </button>
      ))}
      {problems.length > MOST_PROBLEMS && <p class="empty">"propbind check" lists the rest.</p>}
      {children}
    </section>
  );
}
