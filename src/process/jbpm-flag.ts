import { type Codec, x } from "../factory/index.js";

/** A boolean, in any of the words that jBPM 3 and 4 take. */
export const flag: Codec<boolean> = x.flag(["true", "yes", "on", "enabled"], ["false", "no", "off", "disabled"]);
