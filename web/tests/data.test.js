// The page's module on published puzzles, where there is a folder of them.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { initSync, listen, Workbench } from "../target/bindings/arcwise.js";

const folder = resolve("..", process.env.ARCWISE_DATA ?? "../shared/data");
const records = (name) => readFileSync(`${folder}/${name}`, "utf8").trim().split("\n").map((line) => JSON.parse(line));

test("published variants and pencil puzzles get their verdicts", { skip: !existsSync(folder) }, () => {
  initSync({ module: readFileSync("target/bindings/arcwise_bg.wasm") });
  listen({ tell() {}, crash: console.error });
  const workbench = Workbench.empty(), ask = (request) => JSON.parse(workbench.answer(JSON.stringify(request))).answer;
  const variants = ["iss", "fpuzzles", "samurai"].flatMap((name) => records(`variants/${name}.jsonl`));
  const pencil = readdirSync(`${folder}/pencil`).filter((name) => name.endsWith(".jsonl")).flatMap((name) => records(`pencil/${name}`));
  // Only those that their peers find easy, so that none needs a time limit.
  const easy = [...variants.filter(({ iss_ms = 0 }) => iss_ms !== null && iss_ms < 500), ...pencil.filter(({ cspuz_ms }) => cspuz_ms && cspuz_ms < 500)];
  assert.ok(easy.length > 600, `${easy.length} puzzles`);
  for (const { name, input, status } of easy) {
    const { count } = ask({ ask: "count", limit: 2, source: { text: input } });
    assert.equal(["none", "unique", "multiple"][count], status, name);
  }
});
