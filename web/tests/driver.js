// What the tests and the benchmark need to drive the page: a browser, a host for dist/, and a hand.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

/**
 * CHROMIUM may name the browser.
 * @param {string[]} args
 */
export function launch(...args) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args });
}

/** Serves dist/ from a folder below the root, and with no headers but the type, as the plainest host would. */
export async function serve() {
  /** @type {Record<string, string>} */
  const types = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
  const server = createServer(async ({ url = "" }, response) => {
    const name = /^\/folder\/([\w.-]*)$/.exec(url)?.[1].replace(/^$/, "index.html");
    const body = name && (await readFile(new URL(`../dist/${name}`, import.meta.url)).catch(() => ""));
    response.writeHead(body ? 200 : 404, { "Content-Type": types[name?.split(".").pop() ?? ""] ?? "application/octet-stream" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/folder/`;
}

/**
 * Waits until the page has said all that it will of its text, and gives the status.
 * @param {Page} page
 */
export function settled(page) {
  return page.locator("[role=status][data-complete=true]").getAttribute("data-status");
}

/**
 * The middle of a cell, on the screen.
 * @param {Page} page
 * @param {number[]} cell
 * @returns {Promise<[number, number]>}
 */
export function pointAt(page, cell) {
  return page.locator("#grid").evaluate((grid, [row, column]) => {
    const { x, y } = new DOMPoint(50 * column - 25, 50 * row - 25).matrixTransform(/** @type {SVGSVGElement} */ (grid).getScreenCTM() ?? undefined);
    return /** @type {[number, number]} */ ([x, y]);
  }, cell);
}

/**
 * @param {Page} page
 * @param {number[][]} cells
 */
export async function drag(page, ...cells) {
  for (const [at, cell] of cells.entries()) {
    await page.mouse.move(...(await pointAt(page, cell)));
    if (at === 0) await page.mouse.down();
  }
  await page.mouse.up();
}
