import { PropbindError, reasonOf } from "../errors/propbind-error.js";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  EACCES: "Permission is denied.",
  EPERM: "Permission is denied.",
  EISDIR: "It is a folder.",
  ENOTDIR: "A part of its path is not a folder.",
  ENOSPC: "The disk is full.",
  EDQUOT: "The quota of the disk is used up.",
  EFBIG: "The file is too large for the limit that is set.",
  EROFS: "The file system is read-only.",
  EBUSY: "It is in use, or is mounted by itself.",
};

export function errnoOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A failure of the file system as a `PropbindError`. `advice` is a sentence that follows the cause. */
export function fileError(action: string, file: string, cause: unknown, advice = ""): PropbindError {
  if (cause instanceof PropbindError) return cause;
  const reason = `Cannot ${action} it. ${CAUSES[errnoOf(cause) ?? ""] ?? reasonOf(cause)} ${advice}`.trimEnd();
  return new PropbindError("file-error", reason, { file, cause });
}
