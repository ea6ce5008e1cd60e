// The panel that counts the solutions, and finds the clues that could go.

import { byId, grouped, make, onClick, powerOfTen } from "../dom";
import { type Context, Job, type Panel } from "./panel";

function scientific(log10: number): string {
  const power = Math.floor(log10);
  return power < 12 ? Number((10 ** log10).toPrecision(2)).toLocaleString("en") : `${(10 ** (log10 - power)).toFixed(1)} × ${powerOfTen(power)}`;
}

export function checkPanel({ workspace, stage }: Context): Panel {
  const [counting, checking] = [new Job(workspace, "count-job"), new Job(workspace, "spare-job")];
  const [count, spare] = [byId("count-result"), byId("spare-result")];
  workspace.on({ changed: () => [count, spare].forEach((own) => own.replaceChildren()) });

  onClick("count-start", async () => {
    count.replaceChildren();
    const answer = await counting.ask("count", { source: workspace.source }, ({ log10 }) => {
      const [least, estimate, most] = log10.map(scientific);
      count.replaceChildren(make("strong", {}, `About ${estimate}`), ` by an estimate, whose 95% interval is ${least} to ${most}.`);
    });
    if (answer) count.replaceChildren(make("strong", {}, grouped(answer.count)), answer.count === "1" ? " solution" : " solutions");
  });

  onClick("spare-start", async () => {
    spare.replaceChildren();
    const answer = await checking.ask("spare", { source: workspace.source });
    if (!answer) return;
    const names = answer.clues.flatMap(({ name }) => [" ", make("code", {}, name)]);
    spare.replaceChildren(names.length > 0 ? "Any one of these could go:" : "Every clue is needed.", ...names);
    if (names.length > 0 && !byId("check").hidden) stage.borrow(answer.view);
  });
  return {};
}
