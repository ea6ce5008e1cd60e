// A short message at the foot of the page.

import { byId, sentence } from "./dom";
import { Cancelled, Refusal } from "./solver/channel";

let timer = 0;

export function notify(text: string, isProblem = false): void {
  const notice = byId("notice");
  notice.textContent = text;
  notice.classList.toggle("problem", isProblem);
  clearTimeout(timer);
  timer = window.setTimeout(() => (notice.textContent = ""), text ? 2500 + 50 * text.length : 0);
}

export function describeError(error: unknown): string {
  const hint = error instanceof Refusal && error.fault.hint ? ` ${sentence(error.fault.hint)}` : "";
  return sentence(error instanceof Error ? error.message : String(error)) + hint;
}

export function complain(error: unknown): void {
  if (!(error instanceof Cancelled)) notify(describeError(error), true);
}
