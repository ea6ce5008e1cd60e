// The panel that makes new givens.

import { byId, find } from "../dom";
import { notify } from "../notice";
import { addOptions, type Context, Job, type Panel, valueOf } from "./panel";

export function generatePanel({ workspace, catalogue: { settings } }: Context): Panel {
  const job = new Job(workspace, "generate-job");
  addOptions(byId("difficulty"), settings.difficulty);
  addOptions(byId("symmetry"), settings.symmetry);
  byId("generate-form").addEventListener("submit", async (event) => {
    event.preventDefault();
    const seed = valueOf("seed") === "" ? Math.floor(Math.random() * 1e6) : Number(valueOf("seed"));
    const changed = await job.ask("generate", {
      source: workspace.source,
      difficulty: valueOf("difficulty"),
      symmetry: valueOf("symmetry"),
      keepsGivens: find("#keep-givens", HTMLInputElement).checked,
      seed,
    });
    if (!changed) return;
    notify(changed.text === workspace.source.text ? "The puzzle needs no other givens." : `Made with the seed ${seed}.`);
    workspace.editor.set(changed);
  });
  return {};
}
