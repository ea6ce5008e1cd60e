// Drives dist/ in Chromium. ARCWISE names the native binary, whose answers the page must give; SCREENSHOTS may name a folder.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { drag, launch, pointAt, serve, settled } from "./driver.js";

const PUZZLE = "071400005000050080003907600000001000090806003000000820060040708300000090000085000";
/** Thirty pigeons in 29 holes, put so that no reasoning but search sees it. */
const ENDLESS = "var x[30] in 1..29\nfor i in 1..30: for j in i + 1..30: x[i] * 2 != x[j] + x[j] or x[i] > 40 - x[j] % 2\n";
const [browser, address] = await Promise.all([launch(), serve()]);
after(() => browser.close());

const example = (name) => readFileSync(new URL(`../../examples/${name}.puzzle`, import.meta.url), "utf8");
const native = (input, ...words) => JSON.parse(spawnSync(process.env.ARCWISE, [...words, "--format", "json"], { input, encoding: "utf8" }).stdout);
const linkTo = (text) => `${address}#q=${encodeURIComponent(text)}`;
const textOf = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const verdictOf = (page) => page.getByRole("status").textContent();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

async function open(context, text, options = {}, from = browser) {
  const profile = await from.newContext({ viewport: { width: 1400, height: 860 }, permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = await profile.newPage(), problems = [];
  profile.on("weberror", (error) => problems.push(error.error()));
  profile.on("request", (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(address) || problems.push(request.url()));
  context.after(async () => {
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${context.name.replace(/\W+/g, "-")}.png`) });
    await profile.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(text === undefined ? address : linkTo(text));
  await page.locator("#panels[aria-busy=false]").waitFor();
  return page;
}

async function paste(page, text) {
  await page.evaluate((own) => navigator.clipboard.writeText(own), text);
  await page.getByRole("textbox", { name: "The puzzle's text" }).click();
  await page.keyboard.press("Control+A");
  await page.keyboard.press("Control+V");
  await page.waitForFunction((own) => document.querySelector(".cm-line").textContent === own, text.split("\n")[0]);
}

/** Waits for a line of the text, and then for what the page makes of it. */
async function writes(page, line) {
  await shows(page, ".cm-line", line);
  return settled(page);
}

/** The digits that the picture has in each cell. */
const drawn = (page, side) => page.evaluate((side) => {
  const cells = Array.from({ length: side }, () => Array.from({ length: side }, () => []));
  for (const text of document.querySelectorAll("#printed text:is(.candidates, [font-size='28'])")) {
    const [row, column] = ["y", "x"].map((axis) => Math.floor(text.getAttribute(axis) / 50));
    cells[row][column].push(...[...text.textContent].map(Number));
  }
  return cells;
}, side);

test("a pasted puzzle gets the command line's verdict and candidates", async (context) => {
  const page = await open(context);
  assert.equal(await settled(page), "unique");
  for (const [text, side] of [[PUZZLE, 9], [PUZZLE.replace("0714", "0000"), 9], [".Shape~6x6.Cage~3~R1C1~R1C2.Thermo~R4C1~R4C2~R4C3", 6]]) {
    await paste(page, text);
    const { status, candidates } = native(text, "candidates");
    assert.deepEqual([await settled(page), await drawn(page, side)], [status, candidates]);
  }
  await paste(page, "https://puzz.link/p?masyu/4/4/k32000");
  assert.equal(await settled(page), "unique");
  await paste(page, "sudoku 4\nthermo(r1c1..r1c3)\ncage(7, r4c1, r4c2)\nr1c1 == 3");
  assert.equal(await settled(page), "none");
  assert.deepEqual(await page.locator("#blamed code").allTextContents(), ["thermo at r1c1", "r1c1 == 3"]);
});

test("each example, and the widest values, count as they do natively", async (context) => {
  const page = await open(context);
  const names = ["puzzles", "genres"].flatMap((folder) => readdirSync(`../examples/${folder}`).flatMap((name) => (name.endsWith(".puzzle") ? [`${folder}/${name.slice(0, -7)}`] : [])));
  await page.getByRole("tab", { name: "Count" }).click();
  // A browser's `usize` has 32 bits, and so cannot hold the size of these domains.
  const wide = ["var a in -2147483648..2147483647\n", "var a in -2147483648..-1, 1..2147483647\na * a <= 4\n"];
  for (const text of [...wide, ...names.map(example)]) {
    await page.evaluate((link) => new Promise((changed) => ((onhashchange = changed), (location.href = link))), linkTo(text));
    await page.waitForFunction((own) => own.startsWith([...document.querySelectorAll(".cm-line")].slice(0, 9).map((line) => line.textContent).join("\n")), text);
    await press(page, "Count the solutions");
    assert.equal(await page.locator("#count-result strong").textContent(), native(text, "count").count.toLocaleString("en"), text);
  }
});

test("an error points at its place, and text is only ever text", async (context) => {
  const markup = `<img src=x onerror="throw 1"></svg><script>throw 2</script>`;
  const page = await open(context, `title "${markup.replaceAll('"', "'")}"\nlatin 2\nclue mark = "<b>"\nclues\n  <b> .\n  . .\n`);
  assert.equal(await settled(page), "multiple");
  assert.equal(await page.locator("#title").textContent(), markup.replaceAll('"', "'"));
  assert.deepEqual([await page.locator("#printed text", { hasText: "<b>" }).count(), await page.locator("main img, main b, main script").count()], [1, 0]);
  await paste(page, "sudoku 9\nlet 𝔞 = knigts");
  assert.equal(await settled(page), "error");
  assert.match(await verdictOf(page), /Line 2.*nearest name is `knights`/);
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "knigts");
});

test("the mouse sets a puzzle, an import becomes text, and undo goes back", async (context) => {
  const imported = ".Shape~4x4.Cage~3~R1C1~R1C2", page = await open(context, imported);
  await settled(page);
  await drag(page, [4, 1], [2, 3], [2, 4]);
  await press(page, "Thermo");
  await writes(page, "thermo(r4c1..r2c3, r2c4)");
  await drag(page, [4, 3], [4, 4]);
  await press(page, "Cage");
  await page.keyboard.type("7\n");
  assert.equal(await writes(page, "cage(7, r4c3, r4c4)"), native(await textOf(page), "solve").status);
  await drag(page, [3, 1]);
  await page.keyboard.press("4");
  await writes(page, "4 . . .");
  const set = await textOf(page);
  assert.equal(set, "sudoku 4\ngivens\n  . . . .\n  . . . .\n  4 . . .\n  . . . .\ncage(3, r1c1, r1c2)\nthermo(r4c1..r2c3, r2c4)\ncage(7, r4c3, r4c4)\n");
  for (const _ of [1, 2, 3]) await page.keyboard.press("Control+Z");
  assert.equal(await textOf(page), imported);
  for (const _ of [1, 2, 3]) await press(page, "Redo");
  assert.equal(await textOf(page), set);
});

test("the keyboard alone writes clues of several keys, with none lost at speed", async (context) => {
  const page = await open(context, "genre kakuro\ngrid 2x3\n");
  await settled(page);
  await page.locator("#sheet").focus();
  for (const key of ["ArrowDown", ..."12\\3", "ArrowRight", "ArrowRight", "Shift+ArrowDown", "\\"]) await page.keyboard.press(key);
  await writes(page, /^ +\. +\. +\\$/);
  assert.equal((await textOf(page)).replace(/ +/g, " "), "genre kakuro\ngrid 2x3\nclues\n 12\\3 . \\\n . . \\\n");
});

test("a phone in the dark sets by touch, within its width", async (context) => {
  const page = await open(context, "sudoku 9\n", { viewport: { width: 320, height: 700 }, hasTouch: true, colorScheme: "dark" });
  await settled(page);
  await page.getByRole("button", { name: "Multi-select" }).tap();
  for (const cell of [[1, 1], [2, 2]]) await page.touchscreen.tap(...(await pointAt(page, cell)));
  await page.getByRole("button", { name: "5", exact: true }).tap();
  assert.equal(await writes(page, ". 5 ."), "none");
  assert.deepEqual(await page.evaluate("[document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor]"), [320, "rgb(17, 21, 27)"]);
});

test("a long search shows progress, and a stop or the next edit cancels it", async (context) => {
  const page = await open(context, ENDLESS);
  await shows(page, "#search-meter", "steps");
  assert.equal(await page.getByRole("status").getAttribute("data-status"), "working");
  await page.context().setOffline(true);
  await press(page, "Stop");
  assert.equal(await settled(page), "stopped");
  const hired = page.waitForEvent("worker");
  await press(page, "Try again");
  const ended = (await hired).waitForEvent("close");
  await shows(page, "#search-meter", "steps");
  await paste(page, PUZZLE);
  assert.equal(await settled(page), "unique");
  await ended;
  await paste(page, "sudoku 9");
  await page.getByRole("tab", { name: "Count" }).click();
  await press(page, "Count the solutions");
  await shows(page, "#count-job", /at least [\d,]+ solutions/);
  await press(page, "Stop");
  await shows(page, "#count-job", "Stopped");
});

test("a link opens the text, long or short, with its options", async (context) => {
  const page = await open(context, "p edge 3 3\ne 1 2\ne 2 3\ne 1 3");
  assert.equal(await settled(page), "error");
  await page.getByLabel("--colors").fill("2");
  await page.keyboard.press("Enter");
  await page.locator("[data-status=none]").waitFor();
  const long = `sudoku 4\nr1c1 + 1 == 2 # 100% & é\n# ${randomBytes(1500).toString("hex")}`;
  for (const [form, status] of [["#colors=2&q=", "none"], ["z=", "multiple"]]) {
    await press(page, "Copy a link");
    await shows(page, "#notice", "copied");
    await page.waitForURL((url) => url.href.includes(form));
    const other = await open(context);
    await other.goto("about:blank");
    await other.goto(await page.evaluate("navigator.clipboard.readText()"));
    assert.deepEqual([await settled(other), await textOf(other)], [status, await textOf(page)]);
    await paste(page, long);
  }
  await page.goto(`${address}#z=eJwrLk3J`);
  await shows(page, "#notice", "damaged");
  assert.equal(await textOf(page), long);
});

test("a draft survives a reload, a new tab, and the opening of another puzzle", async (context) => {
  const page = await open(context, "sudoku 4\n");
  await settled(page);
  await press(page, "Anti-knight");
  await writes(page, "anti_knight()");
  await page.reload();
  assert.deepEqual([await settled(page), await textOf(page)], ["multiple", "sudoku 4\nanti_knight()\n"]);
  const tab = await page.context().newPage();
  await tab.goto(address);
  await writes(tab, "anti_knight()");
  await press(page, "Open");
  await page.locator("#genres .card", { hasText: "slither" }).click();
  assert.equal(await writes(page, "genre slither"), "unique");
  await page.reload();
  await writes(page, "genre slither");
  await press(page, "Open");
  await page.locator("#drafts .card").click();
  await writes(page, "anti_knight()");
});

test("files come in and go out", async (context) => {
  const page = await open(context), bytes = [...Buffer.from(`\ufeff${PUZZLE}\r\n11..............\r\n`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((own) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(own)], "two.txt"));
    return transfer;
  }, bytes);
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  assert.equal(await writes(page, PUZZLE), "unique");
  await press(page, "The next puzzle");
  await page.locator("[data-status=none]").waitFor();
  await press(page, "Edit as .puzzle text");
  await writes(page, "sudoku 4");
  for (const [item, to] of [["Download the file", "puzzle"], ["Download the SVG", "svg"]]) {
    await press(page, "Save");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, item)]);
    assert.equal(readFileSync(await download.path(), "utf8"), native("11..............", "convert", "--to", to).text);
  }
});

test("it explains, generates and replays as the command line does", async (context) => {
  const text = example("puzzles/five-rules"), page = await open(context, text), { steps, solution } = native(text, "explain");
  await page.getByRole("tab", { name: "Explain" }).click();
  await press(page, "Next →");
  await shows(page, "#step", steps[1].text);
  await page.locator("#printed .tint").first().waitFor();
  await page.keyboard.press("End");
  await page.locator("#printed .tint").first().waitFor({ state: "detached" });
  assert.deepEqual((await drawn(page, 9)).flat(2), solution.flat());

  await paste(page, "sudoku 6");
  await page.getByRole("tab", { name: "Generate" }).click();
  await page.getByLabel("Seed").fill("7");
  await press(page, "Generate");
  assert.equal(await writes(page, "givens"), "unique");
  assert.equal((await textOf(page)).split("givens")[1].replace(/\s/g, ""), native("", "generate", "--size", "6", "--seed", "7").givens.flat().map((own) => own ?? ".").join(""));

  await page.getByRole("tab", { name: "Replay" }).click();
  await page.getByLabel("Inference").selectOption("algorithm ac3");
  await press(page, "Replay the search");
  const replay = page.frameLocator("iframe");
  await replay.locator("#forward").click();
  assert.match(await replay.locator("#event").textContent(), /The queue is filled/);
});

test("a student picks arcs on the graph, splits a domain and steps back", async (context) => {
  const page = await open(context, "var a, b, c in 1..4\na < b\nb < c\n"), domains = () => page.locator("#others dd").allTextContents();
  await page.getByRole("tab", { name: "By hand" }).click();
  await press(page, "Revise b→c");
  await shows(page, "#supports", "b = 4 ← no support");
  assert.deepEqual(await domains(), ["1 2 3 4", "1 2 3", "1 2 3 4"]);
  await press(page, "Run AC-3");
  await shows(page, "#standing", "consistent");
  await press(page, "Split c");
  await press(page, "Split");
  await shows(page, "#splits", "c ∈ {3}");
  await press(page, "Run AC-3");
  await shows(page, "#standing", "Solved");
  assert.deepEqual(await domains(), ["1", "2", "3"]);
  await press(page, "← Step back");
  await shows(page, "#standing", "Pick an arc");
  assert.deepEqual(await domains(), ["1 2", "2 3", "3"]);
});

test("a solver that runs out of memory, or crashes, says so and loses no text", async (context) => {
  const cramped = await launch("--js-flags=--wasm-max-mem-pages=400"), large = "sudoku 225\nanti_knight";
  const page = await open(context, large, {}, cramped);
  context.after(() => cramped.close());
  assert.deepEqual([await settled(page), await textOf(page)], ["error", large]);
  assert.match(await verdictOf(page), /out of memory/);
  await paste(page, PUZZLE);
  assert.equal(await settled(page), "unique");

  // The module reads the clock through JavaScript, so this throws from within it.
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate("void (performance.now = () => { throw new Error('no clock'); })")));
  await paste(page, "sudoku 4");
  assert.deepEqual([await settled(page), await textOf(page)], ["error", "sudoku 4"]);
  assert.match(await verdictOf(page), /crashed.*no clock/);
  await press(page, "Try again");
  assert.equal(await settled(page), "multiple");
});
