#!/usr/bin/env node
import { processIo } from "./io.js";
import { runCommand } from "./program.js";

runCommand(process.argv.slice(2), processIo()).then((status) => {
  process.exitCode = status;
});
