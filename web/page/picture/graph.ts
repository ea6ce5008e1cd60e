// A model with no grid, as its constraint graph. The layout and the drawing are the replay page's.

import { button, byId, find, onClick } from "../dom";
import { complain } from "../notice";
import type { Lesson } from "../protocol";
import { Channel } from "../solver/channel";

/** What a student can do on the graph. */
export interface Handles {
  lesson: Lesson;
  revise(arc: number): void;
  choose(variable: number): void;
}

const NO_FOCUS: Focus = { variable: -1, other: -1, rule: undefined, removed: [] };

export class Graph {
  private readonly canvas = find("#network", HTMLCanvasElement);
  private camera: Camera | undefined;
  private readonly layouts = new Channel();
  /** The graph that is shown, and the one that the camera has the layout of. */
  private shape = "";
  private laidOut = "";
  private scene: Scene | undefined;
  private handles: Handles | undefined;

  constructor() {
    const zoom = (factor: number): void => (this.camera?.zoom(factor), this.draw());
    onClick("zoom-in", () => zoom(1.4));
    onClick("zoom-out", () => zoom(1 / 1.4));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  /** Variables past those of `domains` keep the values that they started with. */
  show(problem: Problem, domains: number[][], handles?: Handles): void {
    const shape = JSON.stringify([problem.variables.length, problem.links]);
    if (shape !== this.shape) this.layOut(problem, shape).catch(complain);
    const { last, splits = [] } = handles?.lesson ?? {};
    const focus = last ? { ...last, other: last.other ?? -1, rule: problem.links[last.constraint] } : NO_FOCUS;
    [this.shape, this.handles] = [shape, handles];
    this.scene = {
      trace: problem,
      domains: problem.variables.map(({ values }, at) => new Set(domains[at] ?? values)),
      focus: () => focus,
      decided: () => new Set(splits.map((split) => split.variable)),
    };
    this.draw();
  }

  /** A dense graph takes seconds. */
  private async layOut(problem: Problem, shape: string): Promise<void> {
    this.layouts.cancel(300);
    const layout = await this.layouts.ask("layOut", { problem });
    if (!this.camera) (this.camera = new Camera(layout)).follow(this.canvas, () => this.draw());
    this.camera.layout = layout;
    this.camera.reset();
    this.laidOut = shape;
    this.draw();
  }

  private draw(): void {
    byId("graph").classList.toggle("waiting", this.laidOut !== this.shape);
    if (!this.scene || !this.camera || this.laidOut !== this.shape || this.canvas.clientWidth === 0) return;
    drawNetwork(this.canvas, this.scene, this.camera);
    byId("handles").replaceChildren(...(this.handles ? this.buttons(this.scene.trace, this.camera, this.handles) : []));
  }

  /** One over each open variable, and an arrow on each edge where an arc waits, at the end that it would narrow. */
  private buttons({ links }: Problem, { layout, left, top, side }: Camera, { lesson, revise, choose }: Handles): HTMLElement[] {
    const put = (element: HTMLElement, { x, y }: Point, size: number): HTMLElement => {
      const percent = (length: number): string => `${(100 * length) / side}%`;
      Object.assign(element.style, { left: percent(x - left), top: percent(y - top), width: percent(size) });
      return element;
    };
    const arrows = layout.edges.flatMap(({ ends, bend, link }) =>
      ends.flatMap((end, at) => {
        const arc = lesson.arcs.find((own) => own.variable === end && links[own.constraint].name === link.name && isAlong(own.other, ends[1 - at], link));
        if (!arc) return [];
        const from = layout.nodes[end], angle = Math.atan2(bend.y - from.y, bend.x - from.x), reach = from.radius + 0.5;
        const arrow = button("", () => revise(arc.id), { className: "arc", title: arc.name, ariaLabel: `Revise ${arc.name}` });
        arrow.style.rotate = `${angle}rad`;
        return [put(arrow, { x: from.x + reach * Math.cos(angle), y: from.y + reach * Math.sin(angle) }, 0.75)];
      }),
    );
    const discs = lesson.open.map(({ variable, name }) =>
      put(button("", () => choose(variable), { title: `Split ${name}`, ariaLabel: `Split ${name}` }), layout.nodes[variable], 2),
    );
    return [...discs, ...arrows];
  }
}

/** The edge of a binary constraint leads to the arc's other variable, and that of a wider one to the constraint's own node. */
function isAlong(other: number | null, farEnd: number, link: Link): boolean {
  return other === null || (link.scope.length === 2 ? other === farEnd : link.scope.includes(other));
}
