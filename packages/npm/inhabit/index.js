"use strict";

const { existsSync, readFileSync } = require("node:fs");
const { dirname, join, resolve } = require("node:path");

/**
 * @param {string} path
 * @returns {{version: string, optionalDependencies?: Record<string, string>}}
 */
function readManifest(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

/**
 * The name that packages/build.py gives to the package for this platform.
 * @returns {string}
 */
function platformPackage() {
  const name = `inhabit-${process.platform}-${process.arch}`;
  if (process.platform !== "linux") return name;
  // Only Node's report names the C library. Left to itself, it would look up the host of each open socket.
  const report = /** @type {NodeJS.ProcessReport & {excludeNetwork?: boolean}} */ (process.report);
  const { excludeNetwork } = report;
  report.excludeNetwork = true;
  const { header } = /** @type {{header: {glibcVersionRuntime?: string}}} */ (report.getReport());
  report.excludeNetwork = excludeNetwork;
  return `${name}-${header.glibcVersionRuntime ? "glibc" : "musl"}`;
}

/** @type {typeof import("./index.js").binaryPath} */
function binaryPath() {
  const override = process.env.INHABIT_BINARY_PATH;
  if (override) {
    if (!existsSync(override)) throw new Error(`INHABIT_BINARY_PATH is ${override}, which does not exist`);
    return resolve(override);
  }

  const name = platformPackage();
  const { version, optionalDependencies = {} } = readManifest(require.resolve("./package.json"));
  const otherwise = "or set INHABIT_BINARY_PATH to an inhabit command";
  if (!(name in optionalDependencies)) {
    const built = Object.keys(optionalDependencies).join(", ");
    throw new Error(
      `this platform needs ${name}, but inhabit was built with ${built}; build the packages here, ${otherwise}`,
    );
  }

  const remedy = `install the file ${name}-${version}.tgz that was built with inhabit, ${otherwise}`;
  let manifest;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch (cause) {
    throw new Error(`${name} is not installed; ${remedy}`, { cause });
  }
  const installed = readManifest(manifest).version;
  if (installed !== version) throw new Error(`${name} has the version ${installed}; ${remedy}`);
  return join(dirname(manifest), "bin", process.platform === "win32" ? "inhabit.exe" : "inhabit");
}

module.exports = { binaryPath };
