import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { isWithin, type OutlineEntry, type Overview } from "../session/protocol.js";

const ROW = 28;
const SPARE = 4;

interface Commented extends OutlineEntry {
  comment?: string;
}

interface Shown extends Commented {
  /** Undefined if there is nothing in it. */
  open: boolean | undefined;
}

/** The entries with their comments, which are shown beside them and are searched too. */
function commented(outline: OutlineEntry[], comments: Overview["comments"]): Commented[] {
  const byPath = new Map(comments.map(([path, { before, after }]) => [path, [...before, ...after].join(" ")]));
  return byPath.size === 0 ? outline : outline.map((entry) => ({ ...entry, comment: byPath.get(entry.path) }));
}

function shownRows(outline: Commented[], query: string, isOpen: (entry: OutlineEntry) => boolean): Shown[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length > 0) {
    const has = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
    // The thing itself comes first, then what points to it, then what only has the words among its values.
    const rank = ({ kind, name }: OutlineEntry): number => (has(`${kind} ${name}`) ? Number(name.includes("→")) : 2);
    return outline
      .filter((entry) => has(`${entry.kind} ${entry.name} ${entry.words} ${entry.comment ?? ""}`))
      .sort((a, b) => rank(a) - rank(b))
      .map((entry) => ({ ...entry, depth: 0, open: undefined }));
  }
  const rows: Shown[] = [];
  let deepest = 0;
  outline.forEach((entry, index) => {
    if (entry.depth > deepest) return;
    const open = outline[index + 1]?.depth > entry.depth ? isOpen(entry) : undefined;
    deepest = open ? entry.depth + 1 : entry.depth;
    rows.push({ ...entry, open });
  });
  return rows;
}

/** The model as a tree with a search field. Only the rows in view are drawn. */
export function Tree({
  outline: entries,
  comments,
  selection,
  select,
}: {
  outline: OutlineEntry[];
  comments: Overview["comments"];
  selection: string[];
  select(paths: string[]): void;
}): JSX.Element {
  const outline = useMemo(() => commented(entries, comments), [entries, comments]);
  const list = useRef<HTMLDivElement>(null);
  const [query, setQuery] = useState("");
  const [toggled, setToggled] = useState(new Map<string, boolean>());
  const [top, setTop] = useState(0);
  // The keyboard moves on at once, without waiting for the server to confirm each step.
  const [active, setActive] = useState("");
  useLayoutEffect(() => setActive(selection.at(-1) ?? ""), [selection.join()]);
  const rows = useMemo(
    () =>
      shownRows(
        outline,
        query,
        ({ path, depth }) => (path !== active && isWithin(active, path)) || (toggled.get(path) ?? depth === 0),
      ),
    [outline, query, toggled, active],
  );
  const at = rows.findIndex(({ path }) => path === active);
  useLayoutEffect(() => {
    const box = list.current as HTMLDivElement;
    box.scrollTop = Math.min(Math.max(at, 0) * ROW, Math.max(box.scrollTop, (at + 1) * ROW - box.clientHeight));
  }, [at, query]);

  const toggle = (path: string, open: boolean): void => setToggled(new Map(toggled).set(path, open));
  const choose = (row: Shown | undefined, adding = false): void => {
    if (!row) return;
    const others = adding ? selection.filter((path) => path !== row.path) : [];
    // What has opened to show the selection stays open when the selection moves on.
    setToggled(
      (old) =>
        new Map([
          ...old,
          ...rows.filter(({ open, path }) => open && path !== row.path).map(({ path }) => [path, true] as const),
        ]),
    );
    setActive(row.path);
    select([...others, row.path]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[at] as Shown | undefined;
    const steps: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + 15,
      PageUp: at - 15,
      Home: 0,
      End: rows.length,
    };
    if (event.key === "ArrowRight" && row?.open === false) toggle(row.path, true);
    else if (event.key === "ArrowRight") choose(row?.open ? rows[at + 1] : undefined);
    else if (event.key === "ArrowLeft" && row?.open) toggle(row.path, false);
    else if (event.key === "ArrowLeft")
      choose(rows.slice(0, Math.max(at, 0)).findLast(({ depth }) => depth < (row?.depth ?? 0)));
    else if (Object.hasOwn(steps, event.key))
      choose(rows[Math.max(0, Math.min(rows.length - 1, steps[event.key]))], event.shiftKey);
    else return;
    event.preventDefault();
  };
  const fromSearch = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    choose(rows[0]);
    list.current?.focus();
  };

  const first = Math.max(0, Math.min(Math.floor(top / ROW), rows.length) - SPARE);
  const inView = rows.slice(first, first + Math.ceil(innerHeight / ROW) + 2 * SPARE);
  return (
    <nav aria-label="Model">
      <input
        type="search"
        aria-label="Search the model"
        placeholder="Search"
        value={query}
        onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        onKeyDown={fromSearch}
      />
      {rows.length === 0 && <p class="empty">Nothing matches.</p>}
      <div
        ref={list}
        class="tree"
        role="tree"
        aria-label="Elements"
        aria-multiselectable
        tabIndex={0}
        hidden={rows.length === 0}
        aria-activedescendant={at >= first && at < first + inView.length ? `row-${at}` : undefined}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      >
        <div style={{ height: `${rows.length * ROW}px`, paddingTop: `${first * ROW}px` }}>
          {inView.map((row, index) => (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the tree has the focus and the keys, by aria-activedescendant
            <div
              key={row.path}
              id={`row-${first + index}`}
              role="treeitem"
              aria-level={row.depth + 1}
              aria-expanded={row.open}
              aria-selected={selection.includes(row.path)}
              style={{ paddingLeft: `${row.depth * 14}px` }}
              onClick={({ ctrlKey, metaKey, target }) => {
                choose(row, ctrlKey || metaKey);
                if (row.open !== undefined && (target as Element).matches(".twist")) toggle(row.path, !row.open);
              }}
            >
              <span class="twist" />
              <span class="name">{row.name || row.kind}</span>
              {row.comment && (
                <span class="comment" title={row.comment} aria-hidden>
                  {row.comment}
                </span>
              )}
              {row.name && <span class="kind">{row.kind}</span>}
            </div>
          ))}
        </div>
      </div>
    </nav>
  );
}
