import { type JSX, render } from "preact";
import { translate } from "../../descriptors/sheet/messages.js";
import { type Draft, Drafts } from "./drafts.js";
import { Comments, Help } from "./help.js";
import { ObjectTools } from "./object-tools.js";
import { Rows } from "./row-view.js";
import { type ControlFactory, keyOf, type SheetSource, type View } from "./source.js";
import { STYLES } from "./styles.js";

function SheetView({ view }: { view: View }): JSX.Element {
  const { source, drafts } = view;
  const { title, help, groups, problems, selection } = source.getSnapshot();
  return (
    <div key={selection.map((path) => keyOf(source, path)).join()} class="sheet">
      <header>
        <Comments texts={selection.length === 1 ? source.commentsAt?.(selection[0])?.before : undefined} />
        <h2>{title}</h2>
        <Help text={help} />
        {problems.map(({ severity, message }) => (
          <p class={severity}>{message}</p>
        ))}
      </header>
      <div role="status" class="said">
        {drafts.notes.map(({ severity, message, path }) => (
          <p class={severity}>{path ? `${path}: ${message}` : message}</p>
        ))}
      </div>
      {groups.map(({ name, rows }) => (
        <section key={name}>
          {name && <h3>{name}</h3>}
          <Rows rows={rows} view={view} />
        </section>
      ))}
      <ObjectTools view={view} />
    </div>
  );
}

// A server may import this module too, and has no HTMLElement.
const Base = (globalThis.HTMLElement ?? Object) as typeof HTMLElement;

/** `<propbind-sheet>`: shows the property sheet that its `sheet` is set to. It knows no format. */
export class PropbindSheet extends Base {
  #sheet: SheetSource | undefined;
  #controls: View["controls"] = {};
  #stop: (() => void) | undefined;
  #drafts = this.#newDrafts();
  readonly #root = this.attachShadow({ mode: "open" });

  constructor() {
    super();
    // A constructed style sheet needs no exception in a page's CSP.
    const styles = new CSSStyleSheet();
    styles.replaceSync(STYLES);
    this.#root.adoptedStyleSheets = [styles];
    // A framework may have set these before the element was defined.
    for (const name of ["sheet", "controls"].filter((each) => Object.hasOwn(this, each))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  get sheet(): SheetSource | undefined {
    return this.#sheet;
  }

  set sheet(sheet: SheetSource | undefined) {
    if (sheet !== this.#sheet) this.#drafts = this.#newDrafts();
    this.#sheet = sheet;
    this.#follow();
  }

  /** Your own controls, by the editor kind of their rows. */
  get controls(): Readonly<Record<string, ControlFactory>> {
    return this.#controls;
  }

  set controls(controls: Readonly<Record<string, ControlFactory>>) {
    this.#controls = controls;
    this.#follow();
  }

  /** What has been typed and is not in the model: refused, or not sent yet. The event "pending" tells of a change. */
  get pending(): { key: string; label: string; text: string; discard(): void }[] {
    const describe = (draft: Draft) => ({
      key: draft.row,
      label: draft.label,
      text: draft.text,
      discard: () => this.#drafts.drop(draft),
    });
    return this.#drafts.all.map(describe);
  }

  /** @internal For a page that keeps the drafts elsewhere too. */
  get drafts(): Drafts {
    return this.#drafts;
  }

  /** Moves the focus to the row of a path, and tells whether that row is shown. */
  focusRow(path: string): boolean {
    const control = [...this.#root.querySelectorAll<HTMLElement>("[data-path]")].find(
      ({ dataset }) => dataset.path === path,
    );
    control?.focus();
    return control !== undefined;
  }

  connectedCallback(): void {
    this.#follow();
  }

  disconnectedCallback(): void {
    this.#follow();
  }

  #newDrafts(): Drafts {
    return new Drafts((draft) => {
      this.#draw();
      this.dispatchEvent(new CustomEvent("pending", { detail: draft }));
    });
  }

  #draw(): void {
    const source = this.isConnected ? this.#sheet : undefined;
    const say = (text: string): string => translate(source?.getSnapshot().messages, text);
    render(
      source ? <SheetView view={{ source, say, controls: this.#controls, drafts: this.#drafts }} /> : null,
      this.#root,
    );
  }

  #follow(): void {
    const source = this.isConnected ? this.#sheet : undefined;
    this.#stop?.();
    this.#stop = source?.subscribe((changes) => {
      // What an edit has entailed is no longer true after an undo, or after anyone's next edit.
      if (changes ? changes.length > 0 : source.getSnapshot().canRedo) this.#drafts.notes = [];
      this.#draw();
    });
    // A Preact page sets properties in the middle of its own rendering, which must not be entered again for nothing.
    if (source || this.#root.firstChild) this.#draw();
  }
}

export function defineSheetElement(): void {
  if (globalThis.customElements && !customElements.get("propbind-sheet"))
    customElements.define("propbind-sheet", PropbindSheet);
}

declare global {
  interface HTMLElementTagNameMap {
    "propbind-sheet": PropbindSheet;
  }
}
