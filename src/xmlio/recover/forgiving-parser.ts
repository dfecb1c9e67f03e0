import sax, { type SAXOptions, type SAXParser } from "sax";

/** A sax parser that keeps names as they are written, and goes on after every error. */
export function forgivingParser(onError?: (message: string) => void): SAXParser {
  const parser = sax.parser(true, { position: true, unquotedAttributeValues: true } as SAXOptions);
  parser.onerror = ({ message }) => {
    onError?.(message);
    parser.resume();
  };
  return parser;
}

/** An attribute in a start tag, with or without quotes or a value. */
export const LOOSE_ATTRIBUTE = /([^\s=/>"']+)(?:(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]*?(?=\s|\/?>$)))?/g;
