export const STYLES = `
:host {
  --text: var(--propbind-text, light-dark(#1c2430, #e6e9ee));
  --muted: var(--propbind-muted, light-dark(#586274, #a3adbd));
  --field: var(--propbind-field, light-dark(#fff, #12161d));
  --border: var(--propbind-border, light-dark(#c9d0da, #3a4352));
  --accent: var(--propbind-accent, light-dark(#1f5fbf, #82b1ff));
  --error: var(--propbind-error, light-dark(#b42318, #ff9b91));
  --radius: var(--propbind-radius, 6px);
  display: block; color: var(--text); background: var(--propbind-background, transparent);
  font: var(--propbind-font, 13px/1.4 system-ui, sans-serif);
}
* { box-sizing: border-box; }
h2 { font-size: 1.2em; margin: 0 0 2px; overflow-wrap: anywhere; }
h3 { font-size: .85em; letter-spacing: .05em; text-transform: uppercase; color: var(--muted); margin: 18px 0 4px; padding-top: 12px; border-top: 1px solid var(--border); }
header { margin-bottom: 10px; }
p { margin: 2px 0 0; overflow-wrap: anywhere; }
.help { color: var(--muted); font-size: .92em; }
.row .help:not(:hover) { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; overflow: hidden; }
.error { color: var(--error); font-weight: 600; }
.warning { color: light-dark(#8a5300, #f5c36b); }
.row { display: grid; grid-template-columns: minmax(104px, 30%) minmax(0, 1fr); column-gap: 10px; padding: 5px 0; }
.row > label { padding-top: 5px; overflow: hidden; text-overflow: ellipsis; }
section, .children { container-type: inline-size; }
@container (max-width: 330px) {
  .row { display: block; }
  .row > label { display: block; padding: 0 0 2px; }
}
.comment { color: var(--muted); font-style: italic; white-space: pre-line; max-height: 7em; overflow: hidden; margin: 6px 0 0; }
.comment::before { content: "<!-- " / ""; opacity: .6; }
.comment::after { content: " -->" / ""; opacity: .6; }
.row > .notes { grid-column: 2; }
.required::after { content: " *" / ""; color: var(--error); }
.value, .head, .adder, .tools { display: flex; align-items: center; gap: 4px; }
input, select, textarea, button { font: inherit; color: inherit; }
input:not([type=checkbox]), select, textarea { width: 100%; min-width: 0; padding: 4px 7px; background: var(--field); border: 1px solid var(--border); border-radius: var(--radius); }
input[type=checkbox] { width: 16px; height: 16px; margin: 6px 0; accent-color: var(--accent); }
textarea { resize: vertical; }
[readonly] { color: var(--muted); }
input[aria-invalid=true], select[aria-invalid=true], textarea[aria-invalid=true] { border-color: var(--error); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
button { background: none; border: 0; border-radius: var(--radius); cursor: pointer; padding: 4px 6px; }
button:hover { background: color-mix(in srgb, var(--accent) 12%, transparent); }
.toggle { flex: 1; min-width: 0; display: flex; align-items: center; gap: 7px; text-align: left; padding-left: 0; min-height: 28px; }
.toggle::before { content: ""; flex: none; width: 6px; height: 6px; margin: 0 2px 0 3px; border: solid transparent; border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
.toggle[aria-expanded]::before { border-color: var(--muted); }
.toggle[aria-expanded=true]::before { rotate: 45deg; }
.title, .summary { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.title { font-weight: 600; }
.summary { color: var(--muted); }
.branch > .notes { margin-left: 18px; }
.children { margin-left: 6px; padding-left: 11px; border-left: 1px solid var(--border); }
.tool { min-width: 24px; min-height: 24px; padding: 0; color: var(--muted); }
.tool[aria-disabled=true] { opacity: .35; cursor: default; }
.sheet { display: flex; flex-direction: column; }
.sheet > header { order: -2; }
.object-tools { order: -1; }
.object-tools:has(button) { margin: -4px 0 8px; }
.buttons { display: flex; flex-wrap: wrap; margin-left: -6px; color: var(--accent); }
.object-tools .adder select { flex: 1; max-width: none; min-width: 0; }
.delete { color: var(--error); }
.more { color: var(--accent); }
.said p { margin-bottom: 8px; }
.default :is(input, select, textarea) { color: var(--muted); font-style: italic; }
.value > .summary { flex: none; font-size: .85em; }
input[type=date] { width: auto; flex: none; }
input[type=color] { width: 2.5em; flex: none; padding: 0; }
:is(input, textarea, select)[data-draft]:not(:focus) { border-style: dashed; border-color: var(--error); }
.adder { padding: 2px 0; }
.adder select { flex: none; text-overflow: ellipsis; width: auto; max-width: 60%; }
.adder .suggestions { width: 26px; padding: 4px 0; color: transparent; background: var(--field) no-repeat center / 8px 5px conic-gradient(from -45deg at 50% 100%, var(--muted) 90deg, transparent 0); appearance: none; }
.suggestions option { color: var(--text); }
.adder button { color: var(--accent); white-space: nowrap; }
`;
