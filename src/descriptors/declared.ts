import type { Place } from "../errors/index.js";
import type { Document } from "../factory/index.js";
import { loadStrictly } from "../factory/internal.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { textOf, type XmlElement } from "../xmlio/tree.js";
import { splitTokens } from "../xmlio/white-space.js";
import { type ObjectDescriptor, type PropertyDescriptor, sourced } from "./descriptor.js";
import { type PropertyDeclaration, type PropFile, propFile } from "./prop-file.js";

/** What one file says, in the shape of a descriptor. */
export interface Declared {
  descriptor: ObjectDescriptor;
  showsUnlisted: boolean;
  /** That of `<object-descriptor>`. */
  place: Place;
  /** By the index of the property. */
  places: Place[];
}

function collapsed(content: XmlElement | string | undefined): string | null {
  return content === undefined ? null : splitTokens(typeof content === "string" ? content : textOf(content)).join(" ");
}

function declaredProperty(property: PropertyDeclaration, file: string): PropertyDescriptor {
  const {
    name,
    displayName = null,
    group = null,
    required,
    readOnly,
    expanded,
    editor = null,
    validator = null,
    complexPropertyType = null,
    collection,
  } = property;
  const description = collapsed(property.description);
  const editorParam = collapsed(property.editorParam);
  const items = collection && {
    typeClass: collection.typeClass ?? null,
    addEnabled: collection.addEnabled,
    deleteEnabled: collection.deleteEnabled,
    reorderEnabled: collection.reorderEnabled,
  };
  return sourced(
    {
      name,
      displayName,
      description,
      group,
      required,
      readOnly,
      expanded,
      editor,
      editorParam,
      validator,
      complexPropertyType,
      collection: items ?? null,
      visibleIf: property.visibleIf,
      enabledIf: property.enabledIf,
      choices: property.choices,
      listener: property.listener,
    },
    file,
  );
}

/** The declarations of a file, or of a descriptor in code, which has no lines. */
export function declaredBy(
  objectClass: string,
  file: string,
  { root, problems, locate }: Pick<Document<PropFile>, "root" | "problems" | "locate">,
): Declared {
  const { name = null, displayName = null, validator = null, labelProperty, properties } = root;
  const description = collapsed(root.description);
  return {
    descriptor: {
      ...sourced({ objectClass, name, displayName, description, validator, labelProperty }, file),
      properties: properties.map((property) => declaredProperty(property, file)),
      problems,
    },
    showsUnlisted: root.unlisted === "show",
    place: locate(root),
    places: properties.map(locate),
  };
}

export function readDeclared(objectClass: string, file: string, input: Input): Declared {
  const document: Document<PropFile> = loadStrictly(propFile, input, { file });
  const { root, problems } = document;
  return declaredBy(objectClass, file, { root, problems, locate: (object) => document.locate(object) });
}
