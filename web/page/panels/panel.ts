// The tabs beside the picture, and what their panels share.

import { byId, find, make } from "../dom";
import { Meter } from "../meter";
import { describeError } from "../notice";
import type { Stage } from "../picture/stage";
import type { Catalogue, Questions } from "../protocol";
import { Cancelled, Channel, type Listeners } from "../solver/channel";
import type { Workspace } from "../workspace";

export interface Context {
  workspace: Workspace;
  stage: Stage;
  catalogue: Catalogue;
}

export interface Panel {
  /** It has come into sight, or is in sight and a new text has been read. */
  enter?(): void;
  /** It has gone out of sight. */
  leave?(): void;
}

export function showTabs({ workspace, stage }: Context, panels: Record<string, Panel>): void {
  const names = Object.keys(panels);
  let open = names[0];
  const choose = (name: string): void => {
    panels[open].leave?.();
    stage.borrow();
    open = name;
    for (const own of names) {
      Object.assign(byId(`${own}-tab`), { ariaSelected: String(own === name), tabIndex: own === name ? 0 : -1 });
      byId(own).hidden = own !== name;
    }
    if (workspace.puzzle) panels[name].enter?.();
  };
  names.forEach((name, at) => {
    byId(`${name}-tab`).addEventListener("click", () => choose(name));
    byId(`${name}-tab`).addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      choose(names.at((at + step) % names.length)!);
      byId(`${open}-tab`).focus();
    });
  });
  workspace.on({ read: ({ puzzle }) => puzzle && panels[open].enter?.() });
  choose(open);
}

export function valueOf(id: string): string {
  const field = byId(id);
  return field instanceof HTMLSelectElement ? field.value : find(`#${id}`, HTMLInputElement).value.trim();
}

export function addOptions(parent: HTMLElement, names: string[], prefix = ""): void {
  parent.append(...names.map((name) => make("option", { value: prefix + name }, name)));
}

/** A panel's own worker, with its progress and its failures. The next edit cancels it. */
export class Job {
  private readonly channel = new Channel();
  private readonly meter: Meter;
  private readonly failure = make("p", { className: "failure", role: "alert" });
  private turn = 0;

  constructor(workspace: Workspace, id: string) {
    const meter = make("div");
    byId(id).append(meter, this.failure);
    this.meter = new Meter(meter, () => {
      this.cancel(0);
      this.failure.textContent = "Stopped, with no answer.";
    });
    workspace.on({ changed: () => this.cancel() });
  }

  cancel(patience = 300): void {
    this.turn++;
    this.channel.cancel(patience);
    this.meter.hide();
    this.failure.textContent = "";
  }

  /** Takes the place of any request before it. There is no answer if it is cancelled, or fails. */
  async ask<Name extends keyof Questions>(
    name: Name,
    fields: Questions[Name]["fields"],
    onSoFar?: Listeners<Name>["onSoFar"],
  ): Promise<Questions[Name]["answer"] | undefined> {
    this.cancel();
    const { turn } = this;
    this.meter.show();
    try {
      return await this.channel.ask(name, fields, { onSoFar, onProgress: (progress) => this.meter.show(progress) });
    } catch (error) {
      if (!(error instanceof Cancelled)) this.failure.textContent = describeError(error);
      return undefined;
    } finally {
      if (turn === this.turn) this.meter.hide();
    }
  }
}
