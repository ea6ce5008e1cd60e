// Writes dist/ from the page's source and the compiled module. `build` runs it.

import { build, transform } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { licences } from "./licences.js";

const MOST_GZIPPED = 1_500_000;

/**
 * Names a file by its content, so that a browser never mixes the files of two builds.
 * @param {string} name
 * @param {string | Uint8Array} content
 * @returns {string}
 */
function emit(name, content) {
  const stamped = name.replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 8)}.`);
  writeFileSync(`dist/${stamped}`, content);
  return stamped;
}

/**
 * @param {string} entry
 * @param {Record<string, unknown>} constants
 * @returns {Promise<string>}
 */
async function bundle(entry, constants = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    alias: { arcwise: "./target/bindings/arcwise.js" },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/**
 * Some of the replay page's scripts, which declare their functions globally.
 * @param {string[]} names
 * @returns {Promise<string>}
 */
async function replayScripts(...names) {
  const source = names.map((name) => readFileSync(`../src/study/replay/${name}.js`, "utf8")).join("");
  return (await transform(`"use strict";${source}`, { minify: true })).code;
}

/** @param {string} folder */
function examples(folder) {
  const files = readdirSync(`../examples/${folder}`).filter((name) => name.endsWith(".puzzle")).sort();
  return files.map((name) => ({ name: name.replace(".puzzle", ""), text: readFileSync(`../examples/${folder}/${name}`, "utf8") }));
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const constants = {
  MODULE_FILE: emit("arcwise.wasm.xz", readFileSync("target/bindings/arcwise.wasm.xz")),
  WORKER_FILE: emit("worker.js", (await replayScripts("layout")) + (await bundle("page/solver/worker.ts"))),
  EXAMPLES: { puzzles: examples("puzzles"), genres: examples("genres") },
};
/** @type {Record<string, string>} */
const files = {
  main: emit("main.js", await bundle("page/main.ts", constants)),
  graph: emit("graph.js", await replayScripts("board", "layout", "network")),
  style: emit("style.css", await bundle("page/style/index.css")),
};
writeFileSync("dist/index.html", readFileSync("page/index.html", "utf8").replace(/@@(\w+)@@/g, (_, name) => files[name]));
writeFileSync("dist/icon.svg", readFileSync("page/icon.svg"));
writeFileSync("dist/licences.txt", licences());

const size = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
console.log(`web/dist is ready: ${size.toLocaleString("en")} bytes, gzipped.`);
if (size > MOST_GZIPPED) {
  console.error(`That is over the budget of ${MOST_GZIPPED.toLocaleString("en")}.`);
  // Another compiler may give a larger module, which still works.
  process.exitCode = process.argv.includes("--within-budget") ? 1 : 0;
}
