// The notices that must go with the code in the page.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{name: string, licence: string, folder: string}} Package */

/** @returns {Package[]} */
function crates() {
  /** @type {(words: string) => string} */
  const cargo = (words) => execFileSync("cargo", words.split(" "), { encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = cargo("tree --locked -p arcwise-wasm --target wasm32-unknown-unknown -e normal,no-proc-macro --prefix none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ").slice(0, 2).join(" ")));
  /** @type {{name: string, version: string, license: string, manifest_path: string}[]} */
  const all = JSON.parse(cargo("metadata --locked --format-version 1 --filter-platform wasm32-unknown-unknown")).packages;
  const own = all.filter(({ name, version }) => linked.has(`${name} v${version}`));
  return own.map(({ name, license, manifest_path }) => ({ name, licence: license, folder: dirname(manifest_path) }));
}

/** @returns {Package[]} */
function scripts() {
  /** @type {[string, {dev?: boolean, license: string}][]} */
  const all = Object.entries(JSON.parse(readFileSync("package-lock.json", "utf8")).packages);
  const own = all.filter(([folder, { dev }]) => folder && !dev);
  return own.map(([folder, { license }]) => ({ name: folder.replace("node_modules/", ""), licence: license, folder }));
}

/** @returns {string} Each text once, below the packages that it is for. */
export function licences() {
  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const { name, licence, folder } of [...crates(), ...scripts()]) {
    const files = readdirSync(folder, { withFileTypes: true }).filter((own) => own.isFile() && /^(licen[cs]e|copying)/i.test(own.name));
    // Where there is a choice, MIT is taken.
    const chosen = files.filter((own) => !/apache/i.test(own.name) || !/MIT/.test(licence));
    const text = chosen.map((own) => readFileSync(join(folder, own.name), "utf8").trim()).join("\n\n");
    users.set(text, [...(users.get(text) ?? []), `${name} (${licence})`]);
  }
  return [...users].map(([text, names]) => `${"=".repeat(80)}\n${names.join("\n")}\n\n${text}\n`).join("\n");
}
