// Fetches what a worker runs. It is fetched once, so a cancelled worker can be replaced with no network.

import { XzReadableStream } from "xz-decompress";

export interface Code {
  /** All workers share one module, and so the machine code that the browser has optimised. */
  module: WebAssembly.Module;
  /** The address of the worker's script. */
  script: string;
}

let code: Promise<Code> | undefined;

async function fetched(file: string): Promise<Response> {
  const response = await fetch(file);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}

/** As xz, the module is a quarter smaller than a host's gzip would make it. It is unpacked and compiled as it arrives. */
async function loadModule(): Promise<WebAssembly.Module> {
  const unpacked = new XzReadableStream((await fetched(MODULE_FILE)).body!);
  return WebAssembly.compileStreaming(new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }));
}

async function loadScript(): Promise<string> {
  return URL.createObjectURL(new Blob([await (await fetched(WORKER_FILE)).text()], { type: "text/javascript" }));
}

async function load(): Promise<Code> {
  try {
    const [module, script] = await Promise.all([loadModule(), loadScript()]);
    return { module, script };
  } catch (error) {
    code = undefined;
    const advice = location.protocol === "file:" ? " This page must come from a web server, and not from a file." : "";
    throw new Error(`The solver could not be loaded: ${(error as Error).message}.${advice}`);
  }
}

export function workerCode(): Promise<Code> {
  return (code ??= load());
}
