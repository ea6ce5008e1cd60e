// Which places are chosen, in order: by pointer and by keyboard.

import { byId, find, UNIT } from "../dom";
import type { Place } from "../protocol";

const ARROWS: Record<string, Place> = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
/** A drag takes a cell only this near to its middle, so that it can pass diagonally between two others. */
const REACH = 0.42;

const isSame = (a: Place, b: Place | undefined): boolean => a[0] === b?.[0] && a[1] === b[1];

export class Selection {
  places: readonly Place[] = [];
  /** Where the keyboard is. */
  cursor: Place | undefined;
  /** Whether a tap adds to the selection, as it does with Shift. */
  isAdding = false;
  private height = 0;
  private width = 0;
  private readonly listeners: (() => void)[] = [];
  private readonly svg = find("#grid", SVGSVGElement);

  constructor() {
    const sheet = byId("sheet");
    let last: DOMPoint | undefined;
    this.svg.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      event.preventDefault();
      sheet.focus({ preventScroll: true });
      this.svg.setPointerCapture(event.pointerId);
      const place = placeAt((last = this.pointOf(event)));
      if (!this.holds(place)) this.set([]);
      else if (this.isAdding || event.shiftKey || event.ctrlKey || event.metaKey) this.toggle(place);
      else this.set([place], place);
    });
    this.svg.addEventListener("pointermove", (event) => {
      if (last && this.svg.hasPointerCapture(event.pointerId)) this.drag(last, (last = this.pointOf(event)));
    });
    sheet.addEventListener("keydown", (event) => this.press(event) && event.preventDefault());
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A grid of another size starts with nothing chosen. */
  fit(height: number, width: number): void {
    if (height === this.height && width === this.width) return;
    [this.height, this.width] = [height, width];
    this.set([]);
  }

  set(places: readonly Place[], cursor?: Place): void {
    [this.places, this.cursor] = [places, cursor];
    const square = ([row, column]: Place, inset: number): string =>
      `M${(column - 1) * UNIT + inset} ${(row - 1) * UNIT + inset}h${UNIT - 2 * inset}v${UNIT - 2 * inset}h${2 * inset - UNIT}z`;
    const isChain = places.every((own, at) => at === 0 || own.every((part, axis) => Math.abs(part - places[at - 1][axis]) <= 1));
    const middles = places.map(([row, column]) => `${(column - 0.5) * UNIT},${(row - 0.5) * UNIT}`);
    find("#selected", SVGPathElement).setAttribute("d", places.map((own) => square(own, 2.5)).join(""));
    find("#cursor", SVGPathElement).setAttribute("d", cursor ? square(cursor, 2.5) : "");
    find("#order", SVGPolylineElement).setAttribute("points", isChain ? middles.join(" ") : "");
    this.listeners.forEach((listener) => listener());
  }

  isInside([row, column]: Place): boolean {
    return row >= 1 && row <= this.height && column >= 1 && column <= this.width;
  }

  private holds([row, column]: Place): boolean {
    return this.height > 0 && row >= 0 && row <= this.height + 1 && column >= 0 && column <= this.width + 1;
  }

  /** In cells from the grid's corner. */
  private pointOf({ clientX, clientY }: PointerEvent): DOMPoint {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
    // A list of clues may reach further out than one cell.
    const within = (own: number, length: number): number => Math.max(-0.5, Math.min(length + 0.5, own / UNIT));
    return new DOMPoint(within(x, this.width), within(y, this.height));
  }

  private toggle(place: Place): void {
    const others = this.places.filter((own) => !isSame(own, place));
    this.set(others.length < this.places.length ? others : [...others, place], place);
  }

  /** Going back onto the place before takes the last one off. */
  private extend(place: Place): void {
    if (isSame(place, this.places.at(-2))) this.set(this.places.slice(0, -1), place);
    else this.set(this.places.some((own) => isSame(own, place)) ? this.places : [...this.places, place], place);
  }

  /** A quick drag has few events, so the way between them is followed too. */
  private drag(from: DOMPoint, to: DOMPoint): void {
    const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) * 10);
    for (let step = 1; step <= steps; step++) {
      const point = new DOMPoint(from.x + ((to.x - from.x) * step) / steps, from.y + ((to.y - from.y) * step) / steps);
      const place = placeAt(point), isNear = Math.hypot(point.x - place[1] + 0.5, point.y - place[0] + 0.5) < REACH;
      if (isNear && this.isInside(place) && !isSame(place, this.cursor)) this.extend(place);
    }
  }

  /** Returns whether the key was one of its own. */
  private press({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const step = ARROWS[key], isCommand = ctrlKey || metaKey;
    if (altKey || this.height === 0) return false;
    if (step) {
      const place: Place = this.cursor ? [this.cursor[0] + step[0], this.cursor[1] + step[1]] : [1, 1];
      if (!this.holds(place)) return true;
      if (shiftKey) this.extend(place);
      else this.set(isCommand || this.isAdding ? this.places : [place], place);
    } else if (key === " " && this.cursor) {
      this.toggle(this.cursor);
    } else if (key === "Escape") {
      this.set([]);
    } else {
      return false;
    }
    return true;
  }
}

function placeAt({ x, y }: DOMPoint): Place {
  return [Math.floor(y) + 1, Math.floor(x) + 1];
}
