// `node edits.js FILE` times edits in Chromium, from the key to the frame that has all the page's answer.
// FILE has a JSON object a line, whose `input` is a puzzle and whose `solution` lists its digits. The 9x9 variants are taken.

import { readFileSync } from "node:fs";
import { drag, launch, serve, settled } from "../tests/driver.js";

const LONGEST_MILLISECONDS = 3000;

/** @type {{input: string, solution: number[] | null}[]} */
const records = readFileSync(process.argv[2], "utf8").trim().split("\n").map((line) => JSON.parse(line));
const [browser, address] = await Promise.all([launch(), serve()]);
const page = await browser.newPage({ viewport: { width: 1400, height: 860 } });

/**
 * @param {string} key
 * @returns {Promise<number>} Infinity if it takes too long.
 */
async function time(key) {
  const watch = await page.evaluateHandle((longest) => {
    const status = /** @type {HTMLElement} */ (document.querySelector("[role=status]"));
    /** @type {Promise<number>} */
    const done = new Promise((resolve) => {
      let start = 0;
      addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
      const finish = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      const observer = new MutationObserver(() => status.dataset.complete === "true" && (observer.disconnect(), finish()));
      observer.observe(status, { attributeFilter: ["data-complete"] });
      setTimeout(() => (observer.disconnect(), resolve(Infinity)), longest);
    });
    return { done };
  }, LONGEST_MILLISECONDS);
  await page.keyboard.press(key);
  return watch.evaluate(({ done }) => done);
}

/** @type {Record<string, number[]>} */
const times = {};
/** @type {(name: string, milliseconds: number) => void} */
const note = (name, milliseconds) => void (times[name] ??= []).push(milliseconds);

await page.goto(address);
await settled(page);
for (const { input, solution } of records) {
  if (solution?.length !== 81) continue;
  await page.goto(`${address}#q=${encodeURIComponent(input)}`);
  await page.getByRole("button", { name: "Edit as .puzzle text" }).click();
  await page.locator("#convert").waitFor({ state: "hidden" });
  // Erasing takes a given or a rule away, if the cell has any, so that the puzzle is a draft with several solutions.
  const text = (await page.locator(".cm-line").allTextContents()).join("\n");
  const given = /^givens\n((?:  .*\n)+)/m.exec(text)?.[1].trim().split(/\s+/).findIndex((own) => /\d/.test(own)) ?? -1;
  const named = /^\w+\(.*?r(\d)c(\d)/m.exec(text)?.slice(1).map(Number);
  const cell = given >= 0 ? [Math.floor(given / 9) + 1, (given % 9) + 1] : named;
  if (!cell || !/^(regions|\w+\()/m.test(text)) continue;
  await page.waitForTimeout(300);
  await drag(page, cell);
  note("A given or a rule is erased", await time("Delete"));
  note("The cell's digit is typed", await time(String(solution[9 * (cell[0] - 1) + cell[1] - 1])));
}
for (const [name, all] of Object.entries(times)) {
  all.sort((a, b) => a - b);
  const [quarter, median, threeQuarters] = [0.25, 0.5, 0.75].map((part) => all[Math.floor(part * all.length)].toFixed(0));
  const share = (/** @type {number} */ most) => `${all.filter((own) => own < most).length} under ${most} ms`;
  console.log(`${name} (${all.length}): median ${median} ms, quartiles ${quarter} and ${threeQuarters}; ${share(100)}, ${share(1000)}`);
}
await browser.close();
