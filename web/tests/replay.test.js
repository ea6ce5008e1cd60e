// Drives the replay page in Chromium. ARCWISE names the binary; SCREENSHOTS may name a folder.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "./driver.js";

const PUZZLE = "071400005000050080003907600000001000090806003000000820060040708300000090000085000";
const folder = mkdtempSync(join(tmpdir(), "replay-"));
const browser = await launch();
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

const AUSTRALIA = "../examples/puzzles/australia.puzzle";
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
    assert.deepEqual(await page.evaluate("panes[0].timeline.domains.map((domain) => [...domain].sort())"), states[at]);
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
    for (let jump = 1; jump <= 100; jump++) panes[0].show((jump * 104729) % 200000);
    (performance.now() - start) / 100;
  }`);
  context.diagnostic(`${milliseconds.toFixed(1)} ms a jump`);
  await page.keyboard.press("End");
  assert.equal(await moment(page), 200000);
});

/** How many nodes overlap, and how many edges or labels lie under a node that is not theirs. */
const clutter = (page) => page.evaluate(`{
  const { nodes, edges } = camera.layout, apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const hides = (node, { ends: [a, b], bend }) => ![nodes[a], nodes[b]].includes(node)
    && Array.from({ length: 200 }, (_, nth) => onCurve(nodes[a], bend, nodes[b], nth / 200)).some((point) => apart(point, node) < node.radius);
  ({
    overlaps: nodes.filter((a) => nodes.some((b) => a !== b && apart(a, b) < a.radius + b.radius)).length,
    hidden: edges.filter((edge) => nodes.some((node) => hides(node, edge))).length,
    unlabelled: edges.filter((edge) => edge.link.scope.length === 2 && !edge.label).length,
    edges: edges.length,
  });
}`);

test("Australia shows its nine borders, the queue and the supports", async (context) => {
  const page = await open(context, "australia", ["--algorithm", "ac3", "--search", "degree", AUSTRALIA]);
  assert.deepEqual(await clutter(page), { overlaps: 0, hidden: 0, unlabelled: 0, edges: 9 });
  assert.equal(await page.textContent("#title"), "Algorithm ac3, order degree, values ascending");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.locator("#queue li").count(), 18);
  for (const key of ["d", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  assert.deepEqual(await page.locator("#supports li").allTextContents(), ["wa = 1 ← none", "wa = 2 ← sa = 1", "wa = 3 ← sa = 1"]);
  assert.deepEqual(await page.locator("#queue li").allTextContents(), ["wa→sa", "nt→sa", "q→sa", "nsw→sa", "v→sa", "nt→wa"]);
  assert.deepEqual(await page.locator("#queue .fresh").allTextContents(), ["nt→wa"]);
});

test("a graph of 80 vertices is untangled, and can be panned and zoomed", async (context) => {
  const graph = execFileSync(process.env.ARCWISE, "random colouring --variables 80 --values 4 --density 0.05 --seed 1".split(" "), { encoding: "utf8" });
  const page = await open(context, "large", [graph]);
  const { overlaps, hidden, edges } = await clutter(page);
  assert.ok(overlaps === 0 && hidden === 0, `${overlaps} overlaps, and ${hidden} of ${edges} edges hidden`);
  const view = () => page.evaluate("[camera.left, camera.side]"), [left, side] = await view();
  await page.locator("#board").hover();
  await page.mouse.down();
  await page.mouse.move(100, 400, { steps: 3 });
  await page.mouse.up();
  await page.getByLabel("Zoom in").click();
  const moved = await view();
  assert.ok(moved[0] > left + side / 4 && moved[1] < side);
  await page.getByText("Fit").click();
  assert.deepEqual(await view(), [left, side]);
});

test("two runs stand side by side, and a click on a tree goes to a node", async (context) => {
  const page = await open(context, "two", ["--level", "forward,gac", "--search", "mrv", "../examples/puzzles/futoshiki.puzzle"]);
  assert.deepEqual((await page.locator(".title").allTextContents()).map((text) => text.split(",")[0]), ["Level forward", "Level gac"]);
  await page.locator("#tree").click({ position: { x: 30, y: 12 + 2 * 19 } });
  assert.match(await page.textContent("#event"), /^Decision 2/);
  await page.keyboard.press("End");
  for (const text of await page.locator(".event").allTextContents()) assert.match(text, /^Solved/);
});

test("local search and learning are replayed too", async (context) => {
  const options = ["--search", "min-conflicts", "latin 5"];
  const moves = trace(...options).trim().split("\n").map((line) => JSON.parse(line)).filter((event) => event.event === "move");
  const page = await open(context, "local", options);
  for (const at of [moves.length, 26, moves.length - 1]) {
    await page.fill("#scrub", String(at));
    const values = Object.fromEntries(moves.slice(0, at).map((move) => [move.variable, [move.value]]));
    assert.deepEqual(await page.evaluate("panes[0].timeline.domains.map((domain) => [...domain])"), Object.values(values));
  }
  const learning = await open(context, "learning", ["--search", "learning", "--level", "arc", PUZZLE]);
  for (const key of ["c", "ArrowRight"]) await learning.keyboard.press(key);
  assert.match(await learning.textContent("#event"), /^Learned: r\dc\d is .*jumps from depth/);
});
