// Drives the replay page in Chromium. ARCWISE names the binary; SCREENSHOTS may name a folder.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const PUZZLE = "071400005000050080003907600000001000090806003000000820060040708300000090000085000";
const folder = mkdtempSync(join(tmpdir(), "replay-"));
const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const trace = (...options) => spawnSync(process.env.ARCWISE, ["trace", ...options], { encoding: "utf8", maxBuffer: 1 << 28 }).stdout;

async function open(context, name, options, colorScheme = "light") {
  const file = join(folder, `${name}.html`);
  trace("--html", file, ...options);
  const page = await browser.newPage({ colorScheme, offline: true, viewport: { width: 1100, height: 730 } });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error));
  page.on("request", (request) => request.url().startsWith("file:") || problems.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  context.after(async () => {
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    assert.deepEqual(problems, []);
  });
  return page;
}

const moment = async (page) => Number(await page.inputValue("#scrub"));

test("scrubbing in any order shows the domains that the events give", async (context) => {
  const options = ["--level", "arc", "--search", "mrv", PUZZLE];
  const events = trace(...options).trim().split("\n").map((line) => JSON.parse(line));
  const saved = [], states = [];
  let domains;
  for (const event of events) {
    if (event.event === "decide") saved.push(domains);
    if (event.event === "start") domains = event.domains;
    if (event.event === "backtrack") domains = saved.splice(event.depth)[0];
    if (event.event === "decide") domains = { ...domains, [event.variable]: [event.value] };
    if (event.event === "remove") domains = { ...domains, [event.variable]: domains[event.variable].filter((v) => !event.values.includes(v)) };
    states.push(Object.values(domains));
  }
  const page = await open(context, "grid", options);
  for (const at of [states.length - 1, ...Array.from({ length: 40 }, (_, n) => (n * 7919) % states.length)]) {
    await page.fill("#scrub", String(at));
    assert.deepEqual(await page.evaluate("timeline.domains.map((domain) => [...domain].sort())"), states[at]);
    assert.equal(await page.textContent("#remaining"), `Candidates left: ${states[at].flat().length}`);
  }
});

test("the keys play, step and jump, in the dark too", async (context) => {
  const page = await open(context, "dark", ["--level", "arc", "--search", "mrv", PUZZLE], "dark");
  assert.equal(await page.evaluate("getComputedStyle(document.body).backgroundColor"), "rgb(20, 24, 29)");
  await page.keyboard.press("Space");
  while ((await moment(page)) <= 1) await page.waitForTimeout(50);
  await page.keyboard.press("Space");
  assert.equal(await page.textContent("#play"), "Play");
  for (const [key, expected] of [["End", /^Solved/], ["Home", /^The start/], ["d", /^Decision 1/], ["c", /^Conflict/], ["ArrowRight", /^Back/], ["Shift+D", /^Decision/]]) {
    await page.keyboard.press(key);
    assert.match(await page.textContent("#event"), expected);
  }
  const before = await moment(page);
  await page.keyboard.press("ArrowLeft");
  assert.equal(await moment(page), before - 1);
});

test("a model with no grid is drawn, and its names stay text", async (context) => {
  const title = "</title><img src=x onerror=alert(1)>";
  const page = await open(context, "graph", [`title "${title}"\nvar a, b, c, d, e in 1..4\ndistinct(a, b, c)\nc < d\nd + e == a`]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual([await page.textContent("h1"), await page.locator("img").count()], [title, 0]);
  assert.ok(await page.evaluate("board.getContext('2d').getImageData(0, 0, board.width, board.height).data.some(Boolean)"));
});

test("a loop is drawn as its lines are found", async (context) => {
  const page = await open(context, "loop", ["genre masyu\ngrid 5x5\nclues at\n  r1c1 *  r3c3 o  r5c5 *  r2c4 o"]);
  const shown = () => page.locator("[data-mark][visibility=visible]").count();
  const atStart = await shown();
  await page.keyboard.press("End");
  assert.match(await page.textContent("#event"), /^Solved/);
  assert.ok((await shown()) >= 16 && atStart < 16);
});

test("a long trace says that it was cut, and still plays", async (context) => {
  const page = await open(context, "long", ["--level", "arc", "--search", "input", "var a, b, c, d, e, f, g, h, i, j in 1..9\ndistinct(a, b, c, d, e, f, g, h, i, j)"]);
  assert.match(await page.textContent("#notice"), /cut at 200000 events/);
  const milliseconds = await page.evaluate(`{
    const start = performance.now();
    for (let jump = 1; jump <= 100; jump++) show((jump * 104729) % 200000);
    (performance.now() - start) / 100;
  }`);
  context.diagnostic(`${milliseconds.toFixed(1)} ms a jump`);
  await page.keyboard.press("End");
  assert.equal(await moment(page), 200000);
});
