// Shows that a search is going on, and how far it has come.

import { button, grouped, make } from "./dom";
import type { Progress } from "./protocol";

export class Meter {
  private readonly bar = make("progress", { ariaLabel: "Progress" });
  private readonly words = make("span");
  private progress: Progress | undefined;
  private since = 0;
  private timer = 0;

  constructor(private readonly root: HTMLElement, stop: () => void) {
    root.append(this.bar, this.words, button("Stop", stop));
    root.classList.add("meter");
    root.hidden = true;
  }

  /** Starts it, if it is not running. It shows only once the wait is long enough to notice. */
  show(progress?: Progress): void {
    this.progress = progress;
    if (this.timer) return;
    this.since = performance.now();
    this.timer = window.setInterval(() => this.draw(), 150);
  }

  hide(): void {
    clearInterval(this.timer);
    this.timer = 0;
    this.root.hidden = true;
  }

  private draw(): void {
    const { work = 0, solutions = "0", settled = null } = this.progress ?? {};
    const parts = [`${((performance.now() - this.since) / 1000).toFixed(1)} s`];
    if (settled !== null) parts.push(`${Math.floor(100 * settled)}% of the candidates settled`);
    else if (solutions !== "0") parts.push(`at least ${grouped(solutions)} solutions`);
    else if (work > 0) parts.push(`${work.toLocaleString("en", { notation: "compact" })} steps`);
    if (settled === null) this.bar.removeAttribute("value");
    else this.bar.value = settled;
    this.words.textContent = parts.join(" · ");
    this.root.hidden = false;
  }
}
