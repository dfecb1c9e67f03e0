// "propbind/recover": importing it lets a browser use the option recover.

import { isWellFormed, recover } from "../xmlio/recover/recover.js";
import { provideRecovery } from "./browser-recovery.js";

const recovery = { isWellFormed, recover };
provideRecovery(recovery);

export default recovery;
