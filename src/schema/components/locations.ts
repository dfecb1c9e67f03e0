// The local files that a `schemaLocation` may mean. It is a URI reference (XML Schema part 1, 4.3.2), and is never fetched.

import { besidePath, joinPath } from "../../xmlio/resources.js";

/** A scheme has two letters or more, which tells it from a drive of Windows. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

function unescaped(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The path of a `file:` URL (RFC 8089): `file:///C:/a` is `C:/a`, and `file://server/share` is the UNC path `//server/share`. */
function pathOfFileUrl(url: string): string {
  return url.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "").replace(/^\/+([a-z])[:|](?=[\\/])/i, "$1:");
}

/** What a reference means under a base. Both are paths, or else addresses, which start with their scheme. */
function resolved(base: string, reference: string): string {
  const target = /^file:/i.test(reference) ? pathOfFileUrl(reference) : reference;
  if (target === "" || SCHEME.test(target)) return target || base;
  const path = SCHEME.test(base) ? base.replace(/[^/]*$/, target) : besidePath(base, target);
  // A base that ends with a slash is a folder, and the next reference starts inside it.
  return /(^|[\\/])\.{0,2}$/.test(target) && !SCHEME.test(path) ? `${path}/_` : path;
}

/**
 * The files to try, the likeliest first. `bases` are the `xml:base` attributes around the reference, from the outside in. For an
 * address, and for a file that is not where its URL says, the file of that name beside the schema is tried.
 */
export function filesAt(location: string, from: string, bases: readonly string[]): string[] {
  const references = [...bases, location];
  const asUri = references.map((each) => unescaped(each.replace(/#.*/s, "")));
  const paths = [asUri, references].map((all) => all.reduce(resolved, from));
  const isElsewhere = references.some((each) => SCHEME.test(each));
  const beside = isElsewhere ? paths.map((path) => joinPath(from, "..", path.replace(/.*[\\/]/s, ""))) : [];
  return [...new Set([...paths.filter((path) => !SCHEME.test(path)), ...beside])];
}
