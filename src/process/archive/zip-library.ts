import { Inflate, Zip, ZipDeflate, ZipPassThrough } from "fflate";

/** The classes of fflate, behind a function so that Node.js can load them on first use. */
export function zipLibrary() {
  return { Inflate, Zip, ZipDeflate, ZipPassThrough };
}
