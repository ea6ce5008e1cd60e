// The panel that opens the library's replay page.

import { byId, download, find, make, onClick } from "../dom";
import { addOptions, type Context, Job, type Panel, valueOf } from "./panel";

/** A longer search has far more events than a replay holds. */
const SECONDS = 3;

export function replayPanel({ workspace, catalogue: { settings } }: Context): Panel {
  const job = new Job(workspace, "replay-job"), dialog = find("#replay-dialog", HTMLDialogElement);
  let page = "";
  addOptions(byId("levels"), settings.level, "level ");
  addOptions(byId("algorithms"), settings.algorithm, "algorithm ");
  addOptions(byId("search"), settings.search);

  byId("replay-form").addEventListener("submit", async (event) => {
    event.preventDefault();
    const [inference, search] = [valueOf("inference"), valueOf("search")], [kind, name] = inference.split(" ");
    const title = `${inference ? `By ${inference}` : "At the solver's own level"}, order ${search}`;
    const answer = await job.ask("replay", { source: workspace.source, seconds: SECONDS, title, search, ...(kind && { [kind]: name }) });
    if (answer === undefined) return;
    // In its sandbox, the replay can reach nothing of this page.
    const frame = make("iframe", { title: "The replay", onload: () => frame.focus() });
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = page = answer;
    byId("replay-frame").replaceChildren(frame);
    dialog.showModal();
  });
  dialog.addEventListener("close", () => byId("replay-frame").replaceChildren());
  onClick("replay-save", () => download("replay.html", "text/html", page));
  return {};
}
