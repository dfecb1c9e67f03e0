#!/usr/bin/env node
import { runCommand } from "./program.js";

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

runCommand(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
