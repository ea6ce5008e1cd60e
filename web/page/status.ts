// The verdict, above the picture.

import { button, byId, make, sentence } from "./dom";
import { Meter } from "./meter";
import type { Fault, Verdict } from "./protocol";
import type { Workspace } from "./workspace";

const HEADLINES: Record<Verdict["status"], string> = {
  unique: "One solution",
  multiple: "Several solutions",
  none: "No solution",
  optimal: "Best solution",
  solved: "A solution",
};

/** An answer that comes this soon replaces the last one with no flicker between. */
const BLINK_MILLISECONDS = 120;

export function showStatus(workspace: Workspace): void {
  const [status, actions, blamed] = ["verdict", "verdict-actions", "blamed"].map(byId);
  const meter = new Meter(byId("search-meter"), () => workspace.stop());
  let [timer, verdict] = [0, undefined as Verdict | undefined];

  function say(name: string, headline: string, detail = ""): void {
    clearTimeout(timer);
    status.dataset.status = status.dataset.look = name;
    status.replaceChildren(make("strong", {}, headline), " ", make("span", {}, detail));
  }

  function restart(): void {
    verdict = undefined;
    Object.assign(status.dataset, { status: "working", complete: "false" });
    meter.hide();
    actions.replaceChildren();
    blamed.replaceChildren();
    clearTimeout(timer);
    timer = window.setTimeout(() => say("working", "Solving…"), BLINK_MILLISECONDS);
  }

  function showFault({ status: name, message, hint, place }: Fault): void {
    const words = [message, hint].flatMap((own) => (own ? [sentence(own)] : [])).join(" ");
    if (workspace.source.text.trim() === "") return say("empty", "No puzzle yet", "Paste one, or open one from the menu.");
    if (verdict) say(verdict.status, HEADLINES[verdict.status], `${words} ${verdict.detail}`);
    else say(name, name === "stopped" ? "No verdict" : place ? `Line ${place.line}` : "Error", words);
    if (place) actions.append(button("Show", () => workspace.editor.select(place)));
    else if (!workspace.reading?.fault) actions.append(button("Try again", () => (restart(), void workspace.refresh())));
  }

  workspace.on({
    changed: restart,
    read: (reading) => workspace.editor.mark(reading.fault),
    searching: (progress) => meter.show(progress),
    verdict(own) {
      verdict = own;
      say(own.status, HEADLINES[own.status], own.detail);
      blamed.replaceChildren(...own.clues.flatMap(({ name }) => [make("code", {}, name), " "]));
      if (own.clues.length > 0) workspace.editor.mark(null, own.clues);
    },
    ended(fault) {
      meter.hide();
      if (fault) showFault(fault);
      status.dataset.complete = "true";
    },
  });
}
