// The panel where a student revises arcs and splits domains.

import { button, byId, enable, find, make, onClick, plural } from "../dom";
import type { Lesson, Move } from "../protocol";
import { type Context, Job, type Panel } from "./panel";

const MOST_ARCS_LISTED = 60, MOST_VALUES_LISTED = 40;

const STANDINGS: Record<Lesson["standing"], string> = {
  open: "Pick an arc to revise.",
  consistent: "Every arc is consistent. Split a domain to go on.",
  solved: "Solved: every variable has one value.",
  failed: "A domain is empty, so there is no solution here.",
};

function lastMove({ last, revised, removed }: Lesson): string {
  if (!last) return "";
  return `${revised > 1 ? `${plural(revised, "arc")} revised, up to` : "Revised"} ${last.name}: ${removed} removed.`;
}

export function byHandPanel({ workspace, stage }: Context): Panel {
  const job = new Job(workspace, "by-hand-job"), chooser = find("#split-variable", HTMLSelectElement);
  let moves: Move[] = [], lesson: Lesson | undefined;

  /** The moves count only once the library has accepted them. */
  async function play(next: Move[]): Promise<void> {
    const answer = await job.ask("byHand", { source: workspace.source, moves: next, cells: stage.selection.places });
    if (!answer) return;
    [moves, lesson] = [next, answer];
    show(answer);
    stage.borrow(answer.view, { lesson: answer, revise: (arc) => move({ kind: "revise", arc }), choose });
  }

  function move(next: Move): void {
    void play([...moves, next]);
  }

  function choose(variable: number): void {
    chooser.value = String(variable);
    showValues();
    byId("split-values").querySelector("input")?.focus();
  }

  function show(own: Lesson): void {
    const { standing, arcs, waiting, splits, open, last } = own, hasLater = splits.some((split) => split.later !== null);
    const isOver = standing === "failed" || standing === "solved", queue = byId("arcs"), hadFocus = queue.contains(document.activeElement);
    byId("lesson").hidden = false;
    byId("standing").dataset.standing = standing;
    byId("standing").replaceChildren(lastMove(own), " ", make("strong", {}, STANDINGS[standing]), isOver && hasLater ? " The other side of a split is left." : "");
    byId("supports").replaceChildren(...(last?.supports ?? []).map(([value, by]) => make("li", { className: by ? "" : "lost" }, `${value} ← ${by ?? "no support"}`)));
    byId("queue-heading").textContent = `Queue: ${plural(waiting, "arc")}${stage.selection.places.length > 0 ? `, ${arcs.length} of them at the selection` : ""}`;
    const listed = arcs.slice(0, MOST_ARCS_LISTED);
    queue.replaceChildren(...listed.map(({ id, name, rule }) => button(name, () => move({ kind: "revise", arc: id }), { title: rule, disabled: isOver })));
    if (arcs.length > listed.length) queue.append(make("span", { className: "help" }, "Select a cell to see its own."));
    if (hadFocus) queue.querySelector("button")?.focus();
    byId("splits").replaceChildren(...splits.map(({ name, kept, later }) => make("li", {}, `${name} ∈ {${kept}}`, make("span", { className: "help" }, later === null ? " second side" : ` then {${later}}`))));
    const chosen = chooser.value;
    chooser.replaceChildren(...open.map(({ variable, name }) => make("option", { value: String(variable), selected: String(variable) === chosen }, name)));
    byId("split-form").hidden = isOver || open.length === 0;
    showValues();
    const enabled = { "move-back": moves.length > 0, restart: moves.length > 0, advance: standing === "open", finish: standing === "open", backtrack: hasLater };
    for (const [id, isEnabled] of Object.entries(enabled)) enable(id, isEnabled);
  }

  const values = (): [number, string][] => lesson?.open.find((own) => String(own.variable) === chooser.value)?.values ?? [];

  /** The lower half is ticked at first. Too many values to tick are split there. */
  function showValues(): void {
    const all = values(), half = Math.floor(all.length / 2);
    const box = ([value, name]: [number, string], at: number): HTMLElement =>
      make("label", {}, make("input", { type: "checkbox", value: String(value), checked: at < half }), name);
    byId("split-values").replaceChildren(...(all.length > MOST_VALUES_LISTED ? [`up to ${all[half - 1][1]}`] : all.map(box)));
  }

  byId("split-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const all = values(), ticked = [...byId("split-values").querySelectorAll<HTMLInputElement>(":checked")].map((box) => Number(box.value));
    const lower = all.slice(0, Math.floor(all.length / 2)).map(([value]) => value);
    move({ kind: "split", variable: Number(chooser.value), values: all.length > MOST_VALUES_LISTED ? lower : ticked });
  });
  chooser.addEventListener("change", showValues);
  for (const kind of ["advance", "finish", "backtrack"] as const) onClick(kind, () => move({ kind }));
  onClick("move-back", () => void play(moves.slice(0, -1)));
  onClick("restart", () => void play([]));
  stage.selection.onChange(() => lesson && !byId("by-hand").hidden && void play(moves));
  workspace.on({
    changed() {
      [moves, lesson] = [[], undefined];
      byId("lesson").hidden = true;
    },
  });
  return { enter: () => void play(moves), leave: () => job.cancel() };
}
