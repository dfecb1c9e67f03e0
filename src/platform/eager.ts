// "#deferred" for bundlers, which need static imports. Node.js loads these two parts of the library on first use.

import * as compiler from "../factory/compile/compiler.js";
import * as documents from "../factory/document.js";

export const loadCompiler = (): typeof compiler => compiler;
export const loadDocuments = (): typeof documents => documents;
