import * as x from "../mapping/builder/x.js";
import type { Infer } from "../mapping/model.js";

const name = x.attribute().required();
const flag = x.attribute(x.boolean);

/** What all three kinds of property may say of a simple value. */
const value = {
  name,
  handler: x.attribute(),
  values: x.attribute(x.tokens()),
  reference: x.attribute(),
  default: x.attribute(),
  required: flag,
};

const Member = x.choice({
  "attribute-property": x.object({ ...value, attribute: x.attribute(), key: flag }),
  "element-property": x.object({
    ...value,
    element: x.attribute(),
    class: x.attribute(),
    repeated: flag,
    wrapper: x.attribute(),
    nullable: flag,
    key: flag,
  }),
  "text-property": x.object(value),
  lookup: x.object({ name, lookup: name }),
  ignore: x.object({ name }),
  constructor: x.object({ parameters: x.list("parameter", x.object({ class: x.attribute(), property: name })) }),
});

const Definition = x.choice({
  include: x.object({ src: name }),
  object: x.object({
    class: name,
    extends: x.attribute(),
    registerName: x.attribute("register-name"),
    ignore: flag,
    ignored: flag,
    members: x.list(Member),
  }),
  mapping: x.object({
    baseClass: x.attribute("base-class").required(),
    typeAttribute: x.attribute("type-attribute").default("type"),
    types: x.list("type", x.object({ name, class: name })),
  }),
  manual: x.object({
    class: name,
    readHandler: x.attribute("read-handler").required(),
    writeHandler: x.attribute("write-handler").required(),
  }),
  root: x.object({ element: name, class: name }),
  namespace: x.object({
    prefix: x.attribute().default(""),
    uri: name,
    versions: x.attribute(x.tokens()),
    optional: flag,
  }),
});

export const MappingFile = x.object({ version: x.attribute(x.enum(["1"])), definitions: x.list(Definition) });
export type MappingFile = Infer<typeof MappingFile>;

type Of<All, Element> = Extract<All, { $element: Element }>;
export type Declared<E extends Infer<typeof Definition>["$element"]> = Of<Infer<typeof Definition>, E>;
export type Property = Of<Infer<typeof Member>, `${string}-property`>;
export type ConstructorDeclaration = Of<Infer<typeof Member>, "constructor">;
