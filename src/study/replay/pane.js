// One run on the page: its picture, its queue, its tree and its slider.

/**
 * @template {HTMLElement} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
function element(parent, selector, kind) {
  const found = parent.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

class Pane {
  /**
   * @param {HTMLElement} root A copy of the page's template.
   * @param {Timeline} timeline
   * @param {Camera | undefined} camera For a model with no grid. Panes share one.
   * @param {() => void} pause
   */
  constructor(root, timeline, camera, pause) {
    this.root = root;
    this.timeline = timeline;
    this.camera = camera;
    this.boxes = camera ? [] : layOut(timeline.trace);
    this.marks = marksIn(root);
    this.scrub = element(root, ".scrub", HTMLInputElement);
    this.board = element(root, ".board", HTMLCanvasElement);
    this.tree = element(root, ".tree", HTMLCanvasElement);
    this.plot = element(root, ".plot", HTMLCanvasElement);
    /** @type {ReturnType<typeof drawTree>} */
    this.nodeNear = () => ({ moment: 0, label: "" });
    /** @param {number} moment */
    const jump = (moment) => {
      pause();
      this.show(moment);
    };
    this.scrub.max = String(timeline.length);
    this.scrub.addEventListener("input", () => jump(Number(this.scrub.value)));
    this.tree.addEventListener("click", (event) => jump(this.nodeNear(event.offsetX, event.offsetY).moment));
    this.tree.addEventListener("mousemove", (event) => (this.tree.title = this.nodeNear(event.offsetX, event.offsetY).label));
    this.plot.addEventListener("click", (event) => jump((event.offsetX / this.plot.clientWidth) * timeline.length));
    this.part("title").textContent = timeline.run.title;
    this.part("notice").textContent = timeline.run.notice;
    this.part("algorithm").hidden = timeline.events[0]?.[0] !== QUEUE;
    this.part("zoom").hidden = !camera;
    root.classList.toggle("graph", Boolean(camera));
  }

  /**
   * @param {string} name
   * @returns {HTMLElement}
   */
  part(name) {
    return element(this.root, `.${name}`, HTMLElement);
  }

  /** @param {number} moment */
  show(moment = this.timeline.moment) {
    const { timeline } = this;
    timeline.seek(Math.max(0, Math.min(timeline.length, Math.round(moment))));
    this.scrub.value = String(timeline.moment);
    const texts = {
      position: `Event ${timeline.moment.toLocaleString("en")} of ${timeline.length.toLocaleString("en")}`,
      event: describe(timeline),
      remaining: `Candidates left: ${timeline.remaining[timeline.moment].toLocaleString("en")}`,
    };
    for (const [name, text] of Object.entries(texts)) this.part(name).textContent = text;
    if (!this.part("algorithm").hidden) this.showQueue();
    if (timeline.trace.view) drawSheet(this.board, timeline, timeline.trace.view, this.marks);
    else if (this.camera) drawNetwork(this.board, timeline, this.camera);
    else drawBoard(this.board, timeline, this.boxes);
    this.nodeNear = drawTree(this.tree, timeline);
    drawPlot(this.plot, timeline);
  }

  showQueue() {
    const MOST_SHOWN = 40;
    const { timeline } = this, { first, fresh, end } = timeline.queue(), { texts, queued } = timeline.run;
    /** @type {(text: string, kind: string) => HTMLElement} */
    const item = (text, kind) => Object.assign(document.createElement("li"), { textContent: text, className: kind });
    /** @type {(from: number, to: number) => HTMLElement[]} */
    const items = (from, to) => queued.slice(from, to).map((text, at) => item(texts[text], from + at >= fresh ? "fresh" : ""));
    const skipped = end - first - MOST_SHOWN, revision = timeline.revision();
    const shown = skipped > 0 ? [...items(first, first + MOST_SHOWN - 10), item(`${skipped.toLocaleString("en")} more`, "gap"), ...items(end - 10, end)] : items(first, end);
    this.part("waiting").textContent = `Queue: ${(end - first).toLocaleString("en")} waiting, ${counted(timeline.checks[timeline.moment], "check")} so far`;
    this.part("queue").replaceChildren(...(revision ? [item(revision.name, "current")] : []), ...shown);
    this.part("supports").replaceChildren(...describeSupports(timeline).slice(0, 200).map((own) => item(own.text, own.isLost ? "lost" : "")));
  }
}
