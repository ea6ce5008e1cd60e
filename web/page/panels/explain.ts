// The panel that goes through a solve, step by step.

import { button, byId, enable, make, onClick, plural, sentence } from "../dom";
import type { Explanation } from "../protocol";
import { type Context, Job, type Panel } from "./panel";

export function explainPanel({ workspace, stage }: Context): Panel {
  const job = new Job(workspace, "explain-job"), list = byId("steps");
  let explanation: Explanation | undefined;
  /** The step that is shown. One past the last is the finished grid. */
  let shown = 0;

  async function show(at: number): Promise<void> {
    if (!explanation) return;
    const { start, steps } = explanation, domains = [...start];
    list.children[shown]?.removeAttribute("aria-current");
    shown = Math.max(0, Math.min(steps.length, at));
    for (const step of steps.slice(0, shown)) for (const [variable, values] of step.changes) domains[variable] = values;
    const step = steps.at(shown), item = list.children[shown] as HTMLElement | undefined;
    item?.setAttribute("aria-current", "step");
    if (item) list.scrollTop = item.offsetTop - list.clientHeight / 2;
    byId("step-number").textContent = step ? `Step ${shown + 1} of ${steps.length}` : "The end";
    byId("step").replaceChildren(...(step ? [make("strong", {}, sentence(step.technique)), " ", step.text] : ["No step is left."]));
    enable("step-back", shown > 0);
    enable("step-next", shown < steps.length);
    const view = await job.ask("step", { source: workspace.source, domains, step });
    if (view) stage.borrow(view);
  }

  async function enter(): Promise<void> {
    if (explanation) return show(shown);
    explanation = await job.ask("explain", { source: workspace.source });
    if (!explanation) return;
    const { steps, rating, difficulty } = explanation, guesses = steps.filter((step) => step.technique === "guess").length;
    const hardest = `The hardest is rated ${rating.toFixed(1)}, which is ${difficulty}.`;
    byId("rating").textContent = `${plural(steps.length, "step")}${guesses > 0 ? `, ${guesses} of them by guessing` : ""}. ${hardest}`;
    const row = ({ technique, rating }: Explanation["steps"][0], at: number): HTMLElement =>
      make("li", {}, button(make("span", {}, make("span", {}, `${at + 1}`), make("span", {}, technique), make("span", {}, rating.toFixed(1))), () => void show(at), { tabIndex: -1 }));
    list.replaceChildren(...steps.map(row));
    byId("explanation").hidden = false;
    return show(0);
  }

  workspace.on({
    changed() {
      explanation = undefined;
      byId("explanation").hidden = true;
    },
  });
  onClick("step-back", () => void show(shown - 1));
  onClick("step-next", () => void show(shown + 1));
  byId("explain").addEventListener("keydown", (event) => {
    const at = { ArrowLeft: shown - 1, ArrowUp: shown - 1, ArrowRight: shown + 1, ArrowDown: shown + 1, Home: 0, End: Infinity }[event.key];
    if (at === undefined) return;
    event.preventDefault();
    void show(at);
  });
  return { enter, leave: () => job.cancel() };
}
