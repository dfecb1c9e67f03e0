import { type JSX, render } from "preact";
import { RowView } from "./row-view.js";
import type { ControlFactory, SheetSource, View } from "./source.js";
import { STYLES } from "./styles.js";

function SheetView({ view }: { view: View }): JSX.Element {
  const { title, help, groups, problems, selection } = view.source.getSnapshot();
  return (
    <div key={selection.join()}>
      <header>
        <h2>{title}</h2>
        {help && <p class="help">{help}</p>}
        {problems.map(({ severity, message }) => (
          <p class={severity}>{message}</p>
        ))}
      </header>
      {groups.map(({ name, rows }) => (
        <section key={name}>
          {name && <h3>{name}</h3>}
          {rows.map((row) => (
            <RowView key={row.path} row={row} view={view} />
          ))}
        </section>
      ))}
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

  #follow(): void {
    const source = this.isConnected ? this.#sheet : undefined;
    const draw = (): void =>
      render(source ? <SheetView view={{ source, controls: this.#controls }} /> : null, this.#root);
    this.#stop?.();
    this.#stop = source?.subscribe(draw);
    // A Preact page sets properties in the middle of its own rendering, which must not be entered again for nothing.
    if (source || this.#root.firstChild) draw();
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
