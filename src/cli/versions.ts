import { PropbindError } from "../errors/index.js";

/** The library's errors name a version, such as "ours". This gives them the name of that version's file. */
export function withFileNames<T>(files: Record<string, string>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PropbindError) || error.file === undefined || !Object.hasOwn(files, error.file)) throw error;
    throw new PropbindError(error.code, error.reason, { ...error, file: files[error.file], cause: error });
  }
}
