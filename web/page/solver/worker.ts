// Runs the library. Its first message is the compiled module, and each later one is a request.

import start, { listen, Workbench } from "arcwise";
import type { Message } from "../protocol";

const send: (message: Message) => void = self.postMessage.bind(self);
let workbench: Promise<Workbench> | undefined;
let panic: string | undefined;

async function load(module: WebAssembly.Module): Promise<Workbench> {
  await start({ module_or_path: module });
  listen({ tell: (news) => send(JSON.parse(news)), crash: (message) => (panic = message) });
  return Workbench.empty();
}

/** A failed allocation stops the module with no panic. */
function explain(error: unknown): string {
  const isBare = panic === undefined && error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message);
  return isBare || /memory|capacity overflow/i.test(panic ?? String(error))
    ? "The solver ran out of memory."
    : `The solver crashed: ${panic ?? error}.`;
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | { file?: Uint8Array; problem?: Problem }>) => {
  try {
    if (data instanceof WebAssembly.Module) return void (await (workbench = load(data)));
    if (data.problem) return send({ answer: layOutGraph(data.problem) });
    const own = await workbench!;
    send(JSON.parse(data.file ? own.open(data.file) : own.answer(JSON.stringify(data))));
  } catch (error) {
    send({ crash: explain(error) });
  }
};
