#!/usr/bin/env node
// Runs the binary on this process's streams, and ends as it ends. Node 20 cannot replace itself with another program.
"use strict";

const { spawn } = require("node:child_process");
const { realpathSync } = require("node:fs");
const { constants } = require("node:os");
const { binaryPath } = require("./index.js");

/** @type {NodeJS.Signals[]} */
const FORWARDED = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];

/** @param {unknown} error */
function fail(error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  // Not 1, which means findings.
  process.exitCode = 2;
}

/** @param {string} binary */
function launch(binary) {
  if (realpathSync(binary) === realpathSync(require.resolve("./launcher.js"))) {
    throw new Error("INHABIT_BINARY_PATH names the npm launcher, which would start itself for ever");
  }
  // Listening comes first, so that no signal can end this process between the two steps and leave the child behind.
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });
  child.on("error", (error) => fail(`cannot run the binary: ${error.message}`));
  child.on("exit", (status, signal) => {
    if (signal === null) {
      process.exitCode = status ?? 2;
      return;
    }
    // A shell's way to say it, for the signals that Node survives.
    process.exitCode = 128 + constants.signals[signal];
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

try {
  launch(binaryPath());
} catch (error) {
  fail(error);
}
