import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { Row } from "../../descriptors/index.js";
import type { Problem } from "../../errors/index.js";
import { Adder } from "./adder.js";
import { Control, CustomControl } from "./control.js";
import { Help } from "./help.js";
import { type Apply, keyOf, type View } from "./source.js";

/** How many more items of a long list one click shows. */
const PAGE = 500;

function Tool({
  label,
  glyph,
  disabled,
  onClick,
}: {
  label: string;
  glyph: string;
  disabled?: boolean;
  onClick(): void;
}): JSX.Element {
  return (
    <button
      type="button"
      class="tool"
      aria-label={label}
      title={label}
      aria-disabled={disabled}
      onClick={() => disabled || onClick()}
    >
      {glyph}
    </button>
  );
}

function ItemTools({ row, name, apply }: { row: Row; name: string; apply: Apply }): JSX.Element {
  const { path, position } = row;
  return (
    <span class="tools">
      {position && position.count > 1 && (
        <>
          <Tool
            label={`Move ${name} up`}
            glyph="↑"
            disabled={position.index === 0}
            onClick={() => apply({ op: "move", path, to: position.index - 1 })}
          />
          <Tool
            label={`Move ${name} down`}
            glyph="↓"
            disabled={position.index === position.count - 1}
            onClick={() => apply({ op: "move", path, to: position.index + 1 })}
          />
        </>
      )}
      {row.removable && <Tool label={`Delete ${name}`} glyph="✕" onClick={() => apply({ op: "remove", path })} />}
    </span>
  );
}

/** `outer` hears of edits to this row as an item, since the row may be gone afterwards. */
export function RowView({ row, view, outer }: { row: Row; view: View; outer?: Apply }): JSX.Element {
  const { drafts, source } = view;
  const id = useId();
  const [refusal, setRefusal] = useState<Problem[]>();
  const own = { row: row.paths.map((path) => keyOf(source, path)).join(), field: "value" } as const;
  const label = `${source.getSnapshot().title}, ${row.label}`;
  const draft = drafts.get(own.row, own.field);
  const apply: Apply = async (edit) => {
    const result = await source.apply(edit);
    setRefusal(result.ok ? undefined : result.problems);
    drafts.tell(result.ok ? result.problems : []);
    return result;
  };
  const commit = async (text: string): Promise<void> => {
    drafts.put({ ...own, label, text });
    const { ok, problems } = await source.apply({ op: "set", path: row.paths, text });
    if (ok) drafts.drop(own, text);
    else if (drafts.get(own.row, own.field)?.text === text) drafts.put({ ...own, label, text, problems });
    drafts.tell(ok ? problems : []);
  };
  const problems = draft?.problems ?? refusal ?? row.problems;
  const notes = (
    <div id={`${id}-notes`} class="notes">
      {problems.map(({ message, severity }) => (
        <p class={severity} role="alert">
          {message}
        </p>
      ))}
      <Help text={row.help} />
    </div>
  );

  if (row.editor !== "object" && row.editor !== "collection") {
    const props = {
      row,
      id,
      draft: draft?.text,
      invalid: problems.some(({ severity }) => severity === "error"),
      commit,
      setDraft: (text?: string) =>
        text === undefined ? drafts.drop(own) : drafts.put({ ...draft, ...own, label, text }),
    };
    const factory = Object.hasOwn(view.controls, row.editor) ? view.controls[row.editor] : undefined;
    return (
      <div class={row.isDefault && !draft ? "row default" : "row"}>
        <label for={id} class={row.required ? "required" : undefined}>
          {row.label}
        </label>
        <div class="value">
          {factory ? <CustomControl {...props} factory={factory} /> : <Control {...props} />}
          {row.isDefault && <span class="summary">default</span>}
          {row.isDefault === false && !row.readOnly && (
            <Tool label={`Reset ${row.label} to its default`} glyph="↺" onClick={() => commit("")} />
          )}
          <ItemTools row={row} name={row.text || row.label} apply={outer ?? apply} />
        </div>
        {notes}
      </div>
    );
  }
  const title = outer ? row.text : row.label;
  const [only] = row.addable?.length === 1 ? row.addable : [];
  const addsInHead = !row.expandable && only !== undefined && !only.simple && !only.named && !row.keyed;
  const isOpen = row.expanded || !row.expandable;
  return (
    <div class="branch">
      <div class="head">
        <button
          type="button"
          class="toggle"
          data-path={row.path}
          aria-expanded={row.expandable ? row.expanded : undefined}
          aria-describedby={`${id}-notes`}
          onClick={() => view.source.expand(row.path, !row.expanded)}
        >
          <span class="title">{title}</span>
          {!outer && <span class="summary">{row.text || "none"}</span>}
        </button>
        <ItemTools row={row} name={title} apply={outer ?? apply} />
        {addsInHead && <Adder row={row} apply={apply} view={view} />}
      </div>
      {(row.expanded || problems.length > 0) && notes}
      {isOpen && (
        <div class="children">
          {row.children?.map((child) => (
            <RowView
              key={keyOf(source, child.path)}
              row={child}
              view={view}
              outer={row.editor === "collection" ? apply : undefined}
            />
          ))}
          {row.omitted && (
            <button
              type="button"
              class="more"
              onClick={() => source.expand(row.path, true, (row.children?.length ?? 0) + PAGE)}
            >
              Show {Math.min(PAGE, row.omitted)} more
            </button>
          )}
          {!addsInHead && <Adder row={row} apply={apply} view={view} />}
        </div>
      )}
    </div>
  );
}
