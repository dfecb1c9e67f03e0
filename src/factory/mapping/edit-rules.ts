// What an edit of a model entails. A mapper carries its rules, and a `PropertySheet` obeys them.

import type { Typed } from "../codecs/typed.js";

/** A property of an object. */
export interface PropertyOf {
  object: object;
  property: string;
}

/** An edit that has just been made to a property, or to an item of it. */
export interface MadeEdit extends PropertyOf {
  op: "set" | "add" | "remove" | "move";
  /** What was set, added or moved. */
  value?: unknown;
  /** What was replaced or removed. */
  previous?: unknown;
  /** In a list: where the item was, and where it is now. */
  from?: number;
  to?: number;
  /**
   * The larger edit that this is a part of. A copy is added. An object that moves to another parent is removed and added, and
   * rules hear of both when it is in its new place. An object that has another type now is set.
   */
  cause?: "duplicate" | "move" | "changeType";
  /** For a copy: each object in it, by its original. */
  copies?: ReadonlyMap<object, object>;
  /** The object that a new one belongs beside: the original of a copy, or what the edit has named. */
  near?: object;
}

/** What a rule can ask of a model. */
export interface RuleView {
  readonly root: object;
  /** Whether a value is an object of this type, or of a subtype. */
  is<T>(value: unknown, type: Typed<T>): value is T;
  /** The object that holds this one, or that did until the edit removed it. */
  parentOf(object: object): object | undefined;
}

/** What a rule can do to a model. Each change is a part of the edit's step of undo, and calls no further rule. */
export interface RuleEditor extends RuleView {
  /** The objects of a type that are in the model, parents first. */
  all<T>(type: Typed<T>): T[];
  /** The properties that refer to an object, also to one that the edit has removed. */
  referencesTo(object: object): PropertyOf[];
  /** The objects that a reference may point to. */
  targetsOf(object: object, property: string): object[];
  /** A key that starts with `stem` and that no object has. */
  freeKey(stem: string): string;
  /** `undefined` unsets. */
  set<T extends object, P extends keyof T & string>(object: T, property: P, value: T[P] | undefined): void;
  /** By default, at the end. */
  insert<T>(list: T[], item: T, index?: number): void;
  /** Takes an item out of a list, if it is there. */
  drop(list: readonly unknown[], item: unknown): void;
  /** Takes an object out of the model, with whatever cannot be without it. */
  remove(object: object): void;
  /**
   * Unsets the references to objects that are gone. An object that requires such a reference is removed in turn, and so is one
   * for which `needs` is true. Gives the objects that were removed so.
   */
  dropReferences(needs?: (reference: PropertyOf) => boolean): object[];
  /** Gives each required property of a new object a first value, or refuses the edit where there is none. */
  complete(object: object): void;
  /** Tells the user of something that the edit has entailed. */
  say(message: string): void;
}

/** A rule of a format for edits in a `PropertySheet`: which targets a reference may have, and what else must change. */
export interface EditRule {
  /** @internal Whether it is left out when a journal of version 1 is replayed, whose edits were made without it. */
  readonly isAfterJournal1?: true;
  /** Whether a reference may point to `target`, which is of its type. */
  allows?(reference: PropertyOf, target: object, model: RuleView): boolean;
  /** Whether an object may get another type. `willBe` tells whether that is a given type, or a subtype of it. */
  allowsType?(object: object, willBe: (type: Typed<unknown>) => boolean, model: RuleView): boolean;
  /** Makes the changes that an edit entails. To refuse the edit, throw. */
  follow?(edit: MadeEdit, model: RuleEditor): void;
}
