import { Fragment, type JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { Row } from "../../descriptors/index.js";
import type { Problem } from "../../errors/index.js";
import { Adder } from "./adder.js";
import { Control, CustomControl } from "./control.js";
import { Comments, Help } from "./help.js";
import { type Apply, draftKeysOf, keyOf, type View } from "./source.js";
import { ItemTools, Tool } from "./tools.js";

/** How many more items of a long list one click shows. */
const PAGE = 500;

interface RowProps {
  row: Row;
  view: View;
  /** What its typed text is kept under. */
  draftKey: string;
  /** Makes the edits to this row as an item. The row may be gone afterwards, so its list shows a refusal. */
  outer?: Apply;
}

function Notes({ id, problems, help }: { id: string; problems: Problem[]; help: string | null }): JSX.Element {
  return (
    <div id={`${id}-notes`} class="notes">
      {problems.map(({ message, severity }) => (
        <p class={severity} role="alert">
          {message}
        </p>
      ))}
      <Help text={help} />
    </div>
  );
}

/** Gives a function that makes an edit, and why the last one was refused. */
function useEdits({ source, drafts }: View): [apply: Apply, refusal: Problem[] | undefined] {
  const [refusal, setRefusal] = useState<Problem[]>();
  const apply: Apply = async (edit) => {
    const result = await source.apply(edit);
    setRefusal(result.ok ? undefined : result.problems);
    drafts.tell(result.ok ? result.problems : []);
    return result;
  };
  return [apply, refusal];
}

/** A row with a control. For an element with a value, as `<total currency="EUR">12.50</total>`, its attributes open below. */
function ValueRow({ row, view, draftKey, outer }: RowProps): JSX.Element {
  const { drafts, source, say } = view;
  const id = useId();
  const [apply, refusal] = useEdits(view);
  const shown = row.content ?? row;
  const own = { row: draftKey, field: "value", label: `${source.getSnapshot().title}, ${row.label}` } as const;
  const draft = drafts.get(own.row, own.field);
  const commit = async (text: string): Promise<void> => {
    drafts.put({ ...own, text });
    const { ok, problems } = await source.apply({ op: "set", path: row.paths, text });
    if (ok) drafts.drop(own, text);
    else if (drafts.get(own.row, own.field)?.text === text) drafts.put({ ...own, text, problems });
    // The row shows what its own validator warns of.
    drafts.tell(ok ? problems.filter(({ code, path }) => code !== "invalid-value" || !path?.startsWith(row.path)) : []);
  };
  const problems = draft?.problems ?? refusal ?? [...row.problems, ...(row.content?.problems ?? [])];
  const props = {
    row: shown,
    id,
    say,
    commit,
    draft: draft?.text,
    invalid: problems.some(({ severity }) => severity === "error"),
    setDraft: (text?: string) => (text === undefined ? drafts.drop(own) : drafts.put({ ...own, text })),
  };
  const factory = Object.hasOwn(view.controls, shown.editor) ? view.controls[shown.editor] : undefined;
  const unit =
    row.content && row.text.startsWith(shown.text.trim()) && shown.text !== ""
      ? row.text.slice(shown.text.trim().length)
      : "";
  const isNamedByValue = outer && row.content && row.position && row.label === row.text;
  return (
    <>
      <div class={shown.isDefault && !draft ? "row default" : "row"}>
        <label for={id} class={row.required ? "required" : undefined}>
          {isNamedByValue ? (row.position?.index ?? 0) + 1 : row.label}
        </label>
        <div class="value">
          {factory ? <CustomControl {...props} factory={factory} /> : <Control {...props} />}
          {unit && <span class="summary">{unit}</span>}
          {shown.isDefault && <span class="summary">{say("default")}</span>}
          {shown.isDefault === false && !row.readOnly && (
            <Tool label={say(`Reset ${row.label} to its default`)} glyph="↺" onClick={() => commit("")} />
          )}
          {row.expandable && (
            <button
              type="button"
              class="tool"
              aria-label={say(`Attributes of ${row.label}`)}
              title={say(`Attributes of ${row.label}`)}
              aria-expanded={row.expanded}
              onClick={() => source.expand(row.path, !row.expanded)}
            >
              ⋯
            </button>
          )}
          <ItemTools row={row} name={row.text || row.label} apply={outer ?? apply} view={view} />
        </div>
        <Notes id={id} problems={problems} help={row.help} />
      </div>
      {row.expanded && (
        <div class="children">
          <Rows rows={row.children} view={view} />
        </div>
      )}
    </>
  );
}

/** The row of an object or of a collection, which opens. */
function BranchRow({ row, view, outer }: RowProps): JSX.Element {
  const { source, say } = view;
  const id = useId();
  const [apply, refusal] = useEdits(view);
  const problems = refusal ?? row.problems;
  const title = outer ? row.text : row.label;
  const [only] = row.addable?.length === 1 ? row.addable : [];
  const addsInHead = !row.expandable && only !== undefined && !only.simple && !only.named && !row.keyed;
  const showMore = (): unknown => source.expand(row.path, true, (row.children?.length ?? 0) + PAGE);
  return (
    <div class="branch">
      <div class="head">
        <button
          type="button"
          class="toggle"
          data-path={row.path}
          aria-expanded={row.expandable ? row.expanded : undefined}
          aria-describedby={`${id}-notes`}
          onClick={() => source.expand(row.path, !row.expanded)}
        >
          <span class="title">{title}</span>
          {!outer && <span class="summary">{row.text || say("none")}</span>}
        </button>
        <ItemTools row={row} name={title} apply={outer ?? apply} view={view} />
        {addsInHead && <Adder row={row} apply={apply} view={view} />}
      </div>
      {(row.expanded || problems.length > 0) && <Notes id={id} problems={problems} help={row.help} />}
      {(row.expanded || !row.expandable) && (
        <div class="children">
          <Rows rows={row.children} view={view} list={row.editor === "collection" ? { row, apply } : undefined} />
          {row.omitted && (
            <button type="button" class="more" onClick={showMore}>
              {say(`Show ${Math.min(PAGE, row.omitted)} more`)}
            </button>
          )}
          {!addsInHead && <Adder row={row} apply={apply} view={view} />}
        </div>
      )}
    </div>
  );
}

/** The rows of an object's properties, or of the items of a `list`, between the comments that the file has there. */
export function Rows({
  rows = [],
  view,
  list,
}: {
  rows?: Row[];
  view: View;
  list?: { row: Row; apply: Apply };
}): JSX.Element {
  const { source } = view;
  const draftKeys = draftKeysOf(source, rows, list?.row);
  return (
    <>
      {rows.map((row, index) => {
        const Kind = row.content || (row.editor !== "object" && row.editor !== "collection") ? ValueRow : BranchRow;
        const comments = source.commentsAt?.(row.path);
        // The row of a property stays the same one when its object is made or removed.
        return (
          <Fragment key={list ? keyOf(source, row.path) : row.path.slice(row.path.lastIndexOf("."))}>
            <Comments texts={comments?.before} />
            <Kind row={row} view={view} draftKey={draftKeys[index]} outer={list?.apply} />
            <Comments texts={comments?.after} />
          </Fragment>
        );
      })}
    </>
  );
}
