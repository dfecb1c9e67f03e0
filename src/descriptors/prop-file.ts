import { type Mapper, x } from "../factory/index.js";
import type { XmlElement } from "../xmlio/tree.js";
import type { Behaviour } from "./descriptor.js";

export interface CollectionDeclaration {
  typeClass?: string;
  addEnabled: boolean;
  deleteEnabled: boolean;
  reorderEnabled: boolean;
}

export interface PropertyDeclaration extends Behaviour {
  name: string;
  displayName?: string;
  group?: string;
  required: boolean;
  readOnly: boolean;
  expanded: boolean;
  validator?: string;
  editor?: string;
  complexPropertyType?: string;
  /** A tree, since help texts hold HTML. */
  description?: XmlElement;
  editorParam?: string;
  collection?: CollectionDeclaration;
}

/** A `Prop.xml` file as it is written, before anything is inherited. */
export interface PropFile {
  version?: "1";
  name?: string;
  displayName?: string;
  objectClass?: string;
  validator?: string;
  labelProperty?: string;
  /** Whether the mapped properties that the file does not list follow those that it does. */
  unlisted: "hide" | "show";
  description?: XmlElement;
  properties: PropertyDeclaration[];
}

const flag = (name: string) => x.attribute(name, x.boolean).default(false);

const Collection = x.type<CollectionDeclaration>({ name: "prop.Collection" }, () => ({
  typeClass: x.attribute("type-class"),
  addEnabled: flag("add-enabled"),
  deleteEnabled: flag("delete-enabled"),
  reorderEnabled: flag("reorder-enabled"),
}));

const Property = x.type<PropertyDeclaration>({ name: "prop.Property" }, () => ({
  name: x.attribute().required(),
  displayName: x.attribute("display-name"),
  group: x.attribute(),
  required: flag("required"),
  readOnly: flag("read-only"),
  expanded: flag("expanded"),
  validator: x.attribute(),
  editor: x.attribute(),
  complexPropertyType: x.attribute("complex-property-type"),
  visibleIf: x.attribute("visible-if"),
  enabledIf: x.attribute("enabled-if"),
  choices: x.attribute(),
  listener: x.attribute(),
  description: x.element("description", x.any),
  editorParam: x.element("editor-param"),
  collection: x.element(Collection),
}));

/** Reads and writes `Prop.xml` files. */
export const propFile: Mapper<PropFile> = x.mapper(
  "object-descriptor",
  x.type<PropFile>({ name: "prop.ObjectDescriptor" }, () => ({
    version: x.attribute(x.enum(["1"])),
    name: x.attribute(),
    displayName: x.attribute("display-name"),
    objectClass: x.attribute("object-class"),
    validator: x.attribute(),
    labelProperty: x.attribute("label-property"),
    unlisted: x.attribute(x.enum(["hide", "show"])).default("hide"),
    description: x.element("description", x.any),
    properties: x.list("property", Property),
  })),
);
