import type { Place } from "../errors/index.js";
import type { Document } from "../factory/index.js";
import { loadStrictly, splitTokens } from "../factory/internal.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { textOf, type XmlElement } from "../xmlio/tree.js";
import { type ObjectDescriptor, type PropertyDescriptor, sourced } from "./descriptor.js";
import { type PropertyDeclaration, type PropFile, propFile } from "./prop-file.js";

/** What one file says, in the shape of a descriptor. */
export interface Declared {
  descriptor: ObjectDescriptor;
  showsUnlisted: boolean;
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
    },
    file,
  );
}

export function readDeclared(objectClass: string, file: string, input: Input): Declared {
  const document: Document<PropFile> = loadStrictly(propFile, input, { file });
  const { name = null, displayName = null, validator = null, description, properties, unlisted } = document.root;
  return {
    descriptor: {
      ...sourced({ objectClass, name, displayName, description: collapsed(description), validator }, file),
      properties: properties.map((property) => declaredProperty(property, file)),
      problems: document.problems,
    },
    showsUnlisted: unlisted === "show",
    places: properties.map((property) => document.locate(property)),
  };
}
