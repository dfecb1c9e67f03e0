// "propbind/recover": importing it lets a browser use the option recover.

import { isWellFormed, recover } from "../xmlio/recover/recover.js";

const recovery = { isWellFormed, recover };
Reflect.set(globalThis, Symbol.for("propbind.recovery"), recovery);

export default recovery;
