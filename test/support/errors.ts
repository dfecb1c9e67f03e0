import { PropbindError } from "propbind/errors";
import { expect } from "vitest";

/** The `PropbindError` that `work` must throw. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof PropbindError) return error;
    throw error;
  }
  expect.unreachable("Nothing was thrown.");
}

/** The `PropbindError` with which `promise` must be rejected. */
export async function rejectionOf(promise) {
  const error = await promise.then(
    () => expect.unreachable("Nothing was thrown."),
    (thrown) => thrown,
  );
  if (error instanceof PropbindError) return error;
  throw error;
}
