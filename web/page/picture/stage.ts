// The middle of the page: the picture, the choice of what it shows, and the notes below it.

import { button, byId, find, frameOf, make, sentence } from "../dom";
import type { Outline, View } from "../protocol";
import type { Workspace } from "../workspace";
import { Graph, type Handles } from "./graph";
import { Selection } from "./selection";

/** If the verdict comes this soon, the bare puzzle is not shown before it. */
const BLINK_MILLISECONDS = 80;
/** If a new text takes longer than this to read, the old picture fades. */
const SLOW_READING_MILLISECONDS = 300;

export class Stage {
  readonly selection = new Selection();
  private readonly graph = new Graph();
  /** The last that could be read. */
  private puzzle: Outline | undefined;
  private views: View[] = [];
  private shown: View | undefined;
  /** The name of the view that was last picked, which stays picked while there is one of that name. */
  private picked = "";
  /** A panel's own view, which is shown in the place of the others. */
  private borrowed: { view: View; handles?: Handles } | undefined;
  private timer = 0;

  constructor(workspace: Workspace) {
    workspace.on({
      changed: (isOpened) => {
        this.borrowed = undefined;
        clearTimeout(this.timer);
        this.timer = window.setTimeout(() => byId("stage").classList.add("stale"), SLOW_READING_MILLISECONDS);
        if (isOpened) this.selection.set([]);
      },
      read: ({ puzzle }) => {
        clearTimeout(this.timer);
        byId("stage").classList.toggle("stale", !puzzle);
        if (!puzzle) return this.offer(this.puzzle && workspace.source.text.trim() ? [this.puzzle.view] : []);
        [this.puzzle, this.views] = [puzzle, [puzzle.view]];
        this.selection.fit(puzzle.height, puzzle.width);
        this.timer = window.setTimeout(() => this.draw(), BLINK_MILLISECONDS);
      },
      verdict: ({ views }) => this.offer([...views, this.puzzle!.view]),
    });
    this.selection.onChange(() => this.announce());
  }

  /** Shows a view of a panel's own, or with none goes back to the verdict's. */
  borrow(view?: View, handles?: Handles): void {
    this.borrowed = view && { view, handles };
    this.draw();
  }

  private offer(views: View[]): void {
    this.views = views;
    this.draw();
  }

  private draw(): void {
    clearTimeout(this.timer);
    const view = (this.shown = this.borrowed?.view ?? this.views.find((own) => own.name === this.picked) ?? this.views[0]);
    const puzzle = view && this.puzzle;
    byId("sheet").hidden = !view?.picture;
    byId("graph").hidden = !puzzle?.graph;
    if (view?.picture) {
      const grid = find("#grid", SVGSVGElement), [, , width, height] = view.picture.frame;
      grid.setAttribute("viewBox", frameOf(view.picture));
      byId("sheet").style.setProperty("--shape", String(width / height));
      byId("sheet").style.setProperty("--cells", String(width));
      find("#printed", SVGGElement).innerHTML = view.picture.body;
    }
    if (view && puzzle?.graph) this.graph.show(puzzle.graph, view.domains ?? [], this.borrowed?.handles);
    byId("title").textContent = puzzle?.title ?? "";
    byId("warnings").textContent = puzzle?.warnings.map(sentence).join(" ") ?? "";
    byId("notes").replaceChildren(...(puzzle?.graph ? [] : (view?.notes ?? [])).map((text) => make("li", {}, text)));
    byId("others").replaceChildren(...(view?.others ?? []).map(([name, values]) => make("div", {}, make("dt", {}, name), make("dd", {}, values))));
    this.drawChoices();
    this.announce();
  }

  private drawChoices(): void {
    const choices = byId("views"), hadFocus = choices.contains(document.activeElement);
    const all = [...(this.borrowed ? [this.borrowed.view] : []), ...this.views];
    const pick = (view: View): void => {
      if (view === this.borrowed?.view) return;
      this.picked = view === this.views[0] ? "" : view.name;
      this.borrow();
    };
    choices.replaceChildren(...all.map((view) => button(view.name, () => pick(view), { ariaPressed: String(view === this.shown) })));
    if (hadFocus) choices.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
  }

  private announce(): void {
    const { cursor, places } = this.selection, values = cursor && this.shown?.cells[cursor[0] - 1]?.[cursor[1] - 1];
    const name = cursor && (this.selection.isInside(cursor) ? `r${cursor[0]}c${cursor[1]}` : "Beside the grid");
    const parts = [name && (values ? `${name}: ${values}` : name), places.length > 1 && `${places.length} selected`];
    const text = parts.filter(Boolean).join(" · ");
    if (byId("pointed").textContent !== text) byId("pointed").textContent = text;
  }
}
