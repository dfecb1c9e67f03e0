import type { ParseOptions } from "../../xmlio/read-input.js";

export interface ReadOptions extends ParseOptions {
  /**
   * What becomes of attributes, elements and text that the mapping lacks. "keep", the default, warns and writes them
   * back. "error" makes them errors. "ignore" says nothing, and `write` drops them; saving a document still keeps them.
   */
  unknown?: "keep" | "error" | "ignore";
}
