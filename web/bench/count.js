// `node count.js FILE` prints each line's count, up to 2, and its warm milliseconds, from the page's own module.
// `cargo bench --bench speed -- browser` runs it beside a peer.

import { readFileSync } from "node:fs";
import { initSync, listen, Workbench } from "../target/bindings/arcwise.js";

const MOST_TRIES = 5, ENOUGH_MILLISECONDS = 1000, TIMEOUT_SECONDS = 30;

initSync({ module: readFileSync(new URL("../target/bindings/arcwise_bg.wasm", import.meta.url)) });
listen({ tell() {}, crash: console.error });

for (const text of readFileSync(process.argv[2], "utf8").split("\n").filter(Boolean)) {
  let [outcome, best, total] = ["", Infinity, 0];
  for (let tries = 0; tries < MOST_TRIES && total < ENOUGH_MILLISECONDS; tries++) {
    // A new workbench has kept nothing, so each try reads the text and builds the model.
    const start = performance.now(), workbench = Workbench.empty();
    const { answer, refusal } = JSON.parse(workbench.answer(JSON.stringify({ ask: "count", limit: 2, seconds: TIMEOUT_SECONDS, source: { text } })));
    workbench.free();
    const time = performance.now() - start;
    [outcome, best, total] = [answer?.count ?? refusal.status, Math.min(best, time), total + time];
  }
  console.log(outcome, best.toFixed(3));
}
