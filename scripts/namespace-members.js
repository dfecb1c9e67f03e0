// The bundler of declarations passes each member of a namespace on under another name:
//
//   declare const x_int: typeof int;
//   declare namespace x { export { x_int as int }; }
//
// An editor then shows no doc comment for `x.int`. This makes each namespace export the members themselves.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const STAND_IN = /^(?:declare const ([\w$]+_([\w$]+)): typeof \2|type ([\w$]+_([\w$]+))(?:<.*>)? = \4(?:<.*>)?);\n/gm;

for (const name of readdirSync("dist").filter((each) => /\.d\.c?ts$/.test(each))) {
  const standIns = new Set();
  const declarations = readFileSync(`dist/${name}`, "utf8")
    .replace(STAND_IN, (_, value, _member, type) => {
      standIns.add(value ?? type);
      return "";
    })
    .replace(/([\w$]+) as ([\w$]+)/g, (whole, local, exported) => (standIns.has(local) ? exported : whole));
  writeFileSync(`dist/${name}`, declarations);
}
