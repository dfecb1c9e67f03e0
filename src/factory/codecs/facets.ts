export type Bound = number | bigint | string;

/** XML Schema's facets. A bound is a number, or the text of a value such as a date. */
export interface Facets {
  /** Tested on the text. */
  pattern?: Pick<RegExp, "test" | "source">;
  /** Of the characters of a string, or the items of a list or of bytes. */
  minLength?: number;
  maxLength?: number;
  min?: Bound;
  max?: Bound;
  above?: Bound;
  below?: Bound;
  totalDigits?: number;
  fractionDigits?: number;
  /** The only values, as text. */
  values?: readonly string[];
  /** The text that an empty element stands for. */
  whenEmpty?: string;
  /** Before all else, tabs and line ends become spaces. "collapse" also trims, and leaves one space for each run. */
  whiteSpace?: "replace" | "collapse";
  /** The namespaces of the prefixes in `values` and `whenEmpty`. */
  prefixes?: Readonly<Record<string, string>>;
}
