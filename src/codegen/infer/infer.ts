import { PropbindError } from "../../errors/propbind-error.js";
import { call } from "../../schema/mapping/expression.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import { localOf, prefixOf } from "../../xmlio/namespaces.js";
import { parseXml } from "../../xmlio/parse-xml.js";
import type { ParseOptions } from "../../xmlio/read-input.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { type Printed, printModule } from "../print.js";
import { Declarations } from "./declare.js";
import { attributesOf, Survey } from "./survey.js";
import { type Usage, Vocabulary } from "./vocabulary.js";

/** The options of `infer`. */
export interface InferOptions extends Omit<ParseOptions, "file"> {
  /** Makes booleans and numbers of the values that are such in every sample. `007` and `1.10` stay strings. */
  values?: boolean;
  /** Where the code imports the builder from. Default: "propbind". */
  importFrom?: string;
}

function usageOf(root: XmlElement): Usage {
  const prefixes = new Map<string, string>();
  const note = (name: string, uri: string): unknown => prefixes.get(uri) || prefixes.set(uri, prefixOf(name));
  const elements = [root];
  for (const element of elements) {
    note(element.name, element.namespace ?? "");
    for (const [name, uri] of attributesOf(element)) if (uri !== "") note(name, uri);
    for (const child of element.children) if (isElement(child)) elements.push(child);
  }
  return { prefixes, root: { local: localOf(root.name), namespace: root.namespace ?? "" } };
}

/** A TypeScript module whose default export is a mapper that reads all the samples. It is a draft, for you to edit. */
export function infer(samples: readonly (Input | XmlElement)[], options: InferOptions = {}): Printed {
  if (!Array.isArray(samples) || samples.length === 0)
    throw new PropbindError("invalid-argument", "Give an array of at least one sample.");
  const roots = samples.map((sample) => (isElement(sample) ? sample : parseXml(sample, options).root));
  const vocabulary = new Vocabulary(roots.map(usageOf));
  const survey = new Survey(vocabulary);
  for (const root of roots) survey.add(root);
  const declarations = new Declarations(survey, options.values === true);
  const { args, type } = declarations.root();
  const mapper = { type, code: call("mapper", ...args, vocabulary.options()) };
  const heading = "Inferred by propbind from samples. It knows only what they held, so edit it as you need.";
  return printModule({ heading, declarations: declarations.all, mapper, importFrom: options.importFrom });
}
