// The properties, the body and the attachments of a message. Where an entry's value is a whole model, the model stands in the
// entry's place, which keeps the envelope of a small one small:
//
//   <body><document name="layout" mapper="gpd"><![CDATA[<root-container/>]]></document></body>

import { type Field, x } from "../factory/index.js";
import { DEFAULT_LOCATION } from "./body.js";
import { MODEL_FIELDS, type ModelEntry } from "./model-grammar.js";
import { anyString, NamedValue } from "./value-grammar.js";

type Child = (NamedValue & { $element: "entry" }) | (ModelEntry & { name: string });

/** The entries of each part, and all models in the order of their numbers. */
export interface Contents {
  parts: NamedValue[][];
  models: ModelEntry[];
}

/** The children of each part's element, and the models that stand after the parts. */
interface Layout {
  parts: Child[][];
  models: ModelEntry[];
}

const NamedModel = x.object({ name: x.attribute(anyString).default(DEFAULT_LOCATION), ...MODEL_FIELDS });
const Child = x.choice({ entry: NamedValue, model: NamedModel, document: NamedModel });

export function part(wrapper: string): Field<Child[], "always"> {
  return x.list(Child, { wrapper }) as unknown as Field<Child[], "always">;
}

/** Puts models in the places of their entries, as far as that keeps them in the order of their numbers. */
export function inlineModels({ parts, models }: Contents): Layout {
  let next = 0;
  const toChild = (entry: NamedValue): Child => {
    const { model, path } = entry.value as { model?: number; path?: string };
    return model === next && path === "" ? { ...models[next++], name: entry.name } : { $element: "entry", ...entry };
  };
  return { parts: parts.map((entries) => entries.map(toChild)), models: models.slice(next) };
}

/** The reverse of `inlineModels`. The value of such an entry is the model itself, and no `<ref>`. */
export function extractModels({ parts, models }: Layout): Contents {
  const inlined = parts.flat().filter((child) => child.$element !== "entry");
  const toEntry = (child: Child): NamedValue =>
    child.$element === "entry" ? child : { name: child.name, value: child };
  return { parts: parts.map((children) => children.map(toEntry)), models: [...inlined, ...models] };
}
