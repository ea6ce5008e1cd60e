// Keys that are pressed on the picture, as givens and clues.

import { notify } from "../notice";
import type { Edit, Outline, Place } from "../protocol";
import type { Workspace } from "../workspace";

/** Keys that follow each other this closely, on one selection, make one entry such as `12` or `2>`. */
const PAUSE_MILLISECONDS = 1500;

export class Typing {
  private entry = "";
  private places: readonly Place[] = [];
  private time = 0;

  constructor(private readonly workspace: Workspace) {}

  /** If the key cannot go on from those before it, it starts an entry of its own. */
  async press(key: string, places: readonly Place[], { givenKeys, clueKeys }: Outline): Promise<void> {
    const actions = (["given", "clue"] as const).filter((action) => (action === "given" ? givenKeys : clueKeys).length > 0);
    if (actions.length === 0) return notify("This puzzle has no givens or clues to type.");
    const goesOn = places === this.places && performance.now() - this.time < PAUSE_MILLISECONDS;
    [this.places, this.time] = [places, performance.now()];
    // A given is tried before a clue that is written alike.
    const edits = (entry: string): Edit[] => actions.map((action) => ({ action, entry }));
    const choices = (): Edit[] => {
      this.entry = (goesOn ? this.entry : "") + key;
      return this.entry === key ? edits(key) : [...edits(this.entry), ...edits(key)];
    };
    if ((await this.workspace.edit(places, choices)) >= actions.length) this.entry = key;
  }
}
