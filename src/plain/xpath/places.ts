import { PropbindError } from "../../errors/propbind-error.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { OpenedText } from "../opened-text.js";
import { TreeNode } from "./nodes.js";

interface Place {
  parent: XmlElement;
  index: number;
}

/** Finds where an element is, for a path that starts at it. It walks the tree again only when what it knows is outdated. */
export class Places {
  private places = new Map<XmlElement, Place>();

  constructor(private readonly file: OpenedText) {}

  nodeOf(element: XmlElement = this.file.root): TreeNode {
    const node = this.known(element) ?? this.refresh().known(element);
    if (node) return node;
    throw new PropbindError("invalid-argument", "The option from must be an element of this document.");
  }

  private known(element: XmlElement): TreeNode | undefined {
    const { root } = this.file;
    const chain: [index: number, element: XmlElement][] = [];
    for (let at = element; at !== root; ) {
      const place = this.places.get(at);
      if (!place) return undefined;
      const { children } = place.parent;
      if (children[place.index] !== at) place.index = children.indexOf(at);
      if (place.index < 0) return undefined;
      chain.push([place.index, at]);
      at = place.parent;
    }
    return chain.reduceRight(
      (parent, [index, child]) => parent.elementAt(index, child),
      TreeNode.documentOf(this.file).elementAt(0, root),
    );
  }

  private refresh(): this {
    this.places = new Map();
    const elements = new Set([this.file.root]);
    for (const parent of elements)
      parent.children.forEach((child, index) => {
        if (isElement(child) && elements.size < elements.add(child).size) this.places.set(child, { parent, index });
      });
    return this;
  }
}
