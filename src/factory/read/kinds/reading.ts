import type { Attribute, StartTag } from "../../../xmlio/events.js";
import type { PrefixScope } from "../../../xmlio/namespaces.js";
import type { XmlElement } from "../../../xmlio/tree.js";
import type { Member, Slot } from "../../plan/plan.js";
import type { Context } from "../context.js";
import type { Frame } from "../frame.js";
import type { Role } from "../origins.js";

/** What the handlers of elements ask of the reader. */
export interface Reading {
  readonly context: Context;
  /** The prefixes at the element that is being read. */
  readonly scope: PrefixScope;
  /** Whether items may leave before their list is complete, so that nothing can be set in it later. */
  readonly streams: boolean;
  /** Hands the value of an element to its parent. */
  deliver(frame: Frame, value: unknown): void;
  /** Reads an element as an untyped tree, whose inner elements get `role`. `receive` gets it once it is complete. */
  capture(tag: StartTag, role: Role, receive: (element: XmlElement) => void): XmlElement;
}

/** The type that a start tag has chosen, and the attributes that chose it. */
export interface Choice {
  slot: Slot;
  /** The variant, or else the slot. */
  member: Member;
  selector: Attribute | undefined;
  nil: Attribute | undefined;
}
