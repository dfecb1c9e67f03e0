// The parts of a start tag, as places in a text that the scanner has accepted.

export interface Span {
  start: number;
  end: number;
}

/** From its name to just past its closing quote. */
export interface SourceAttribute extends Span {
  qualified: string;
  /** Where the white space before it starts. */
  lead: number;
  valueStart: number;
}

export interface SourceTag {
  qualified: string;
  nameEnd: number;
  attributes: SourceAttribute[];
  /** Where its last attribute ends, or its name. */
  attributesEnd: number;
  /** Whether it is `<a/>`. */
  closesItself: boolean;
  /** What lies between the two tags. In `<a/>`, that is an empty span at its end. */
  content: Span;
}

const NAME = /[^ \t\r\n/>]+/y;
const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=/>]+)[ \t\r\n]*=[ \t\r\n]*(["'])/y;

/** The name of the element that starts at an offset. */
export function tagNameAt(text: string, start: number): string {
  NAME.lastIndex = start + 1;
  return (NAME.exec(text) as RegExpExecArray)[0];
}

/** The tags of the element that has this span. */
export function sourceTagOf(text: string, element: Span): SourceTag {
  const qualified = tagNameAt(text, element.start);
  const nameEnd = element.start + 1 + qualified.length;
  const attributes: SourceAttribute[] = [];
  let at = nameEnd;
  for (;;) {
    ATTRIBUTE.lastIndex = at;
    const found = ATTRIBUTE.exec(text);
    if (!found) break;
    const valueStart = ATTRIBUTE.lastIndex;
    const end = text.indexOf(found[3], valueStart) + 1;
    attributes.push({ qualified: found[2], lead: at, start: at + found[1].length, valueStart, end });
    at = end;
  }
  const start = text.indexOf(">", at) + 1;
  const closesItself = start === element.end;
  const end = closesItself ? start : text.lastIndexOf("<", element.end - 1);
  return { qualified, nameEnd, attributes, attributesEnd: at, closesItself, content: { start, end } };
}
