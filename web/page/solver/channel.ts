// A worker, and the requests that wait for it.

import type { Fault, Message, Progress, Questions } from "../protocol";
import { type Code, workerCode } from "./code";

/** The request was dropped, since its answer is no longer wanted. */
export class Cancelled extends Error {}

/** The library would not or could not answer. */
export class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export interface Listeners<Name extends keyof Questions> {
  onProgress?: (progress: Progress) => void;
  onSoFar?: (answer: Questions[Name]["soFar"]) => void;
}

interface Errand {
  request: object;
  hear: (message: Message) => void;
  reject: (error: Error) => void;
}

export class Channel {
  private worker: Worker | undefined;
  private running: (Errand & { since: number }) | undefined;
  private waiting: Errand[] = [];

  ask<Name extends keyof Questions>(
    name: Name,
    fields: Questions[Name]["fields"],
    { onProgress, onSoFar }: Listeners<Name> = {},
  ): Promise<Questions[Name]["answer"]> {
    return new Promise((resolve, reject) => {
      const hear = (message: Message): void => {
        if ("progress" in message) onProgress?.(message.progress);
        else if ("soFar" in message) onSoFar?.(message.soFar as Questions[Name]["soFar"]);
        else if ("answer" in message) resolve(message.answer as Questions[Name]["answer"]);
        else reject("refusal" in message ? new Refusal(message.refusal) : new Error(message.crash));
      };
      this.waiting.push({ request: { ask: name, ...fields }, hear, reject });
      void this.next();
    });
  }

  /**
   * Drops every request. The one that is running gets until `patience` milliseconds from its start, and then its worker is
   * ended. Ending one is slow: a browser may let it run on for seconds.
   */
  cancel(patience = 0): void {
    for (const errand of this.waiting.splice(0)) errand.reject(new Cancelled());
    const errand = this.running;
    if (!errand) return;
    errand.reject(new Cancelled());
    errand.hear = () => {};
    const left = errand.since + patience - performance.now();
    if (left <= 0) this.replaceWorker();
    else setTimeout(() => this.running === errand && this.replaceWorker(), left);
  }

  private replaceWorker(): void {
    this.worker?.terminate();
    this.worker = this.running = undefined;
    void this.next();
  }

  private async next(): Promise<void> {
    const first = this.running ? undefined : this.waiting.shift();
    if (!first) return;
    const errand = (this.running = { ...first, since: performance.now() });
    try {
      const code = await workerCode();
      if (this.running === errand) (this.worker ??= this.hire(code)).postMessage(errand.request);
    } catch (error) {
      if (this.running === errand) this.receive({ crash: (error as Error).message });
    }
  }

  private hire({ module, script }: Code): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }) => this.worker === worker && this.receive(data);
    worker.onerror = ({ message }) => this.worker === worker && this.receive({ crash: `The solver crashed: ${message ?? "its worker failed"}.` });
    worker.postMessage(module);
    return worker;
  }

  private receive(message: Message): void {
    this.running?.hear(message);
    if ("crash" in message) {
      this.replaceWorker();
    } else if ("answer" in message || "refusal" in message) {
      this.running = undefined;
      void this.next();
    }
  }
}
