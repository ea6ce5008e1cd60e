// The controls, which move all the panes together.

/** @type {Trace} */
const trace = JSON.parse(element(document, "#data", HTMLElement).textContent ?? "");
const speed = element(document, "#speed", HTMLSelectElement), playButton = element(document, "#play", HTMLElement);
const camera = trace.height === 0 ? new Camera(layOutGraph(trace)) : undefined;
const panes = trace.runs.map((run, at) => {
  const root = element(document.importNode(element(document, "#pane", HTMLTemplateElement).content, true), "article", HTMLElement);
  // Each part of the first pane can be linked to by its name.
  for (const part of at === 0 ? root.querySelectorAll("[data-part]") : []) part.id = part.className;
  element(document, "main", HTMLElement).append(root);
  return new Pane(root, new Timeline(trace, run), camera, pause);
});
/** The request for the next frame, while it plays. */
let frame = 0;

function redraw() {
  for (const pane of panes) pane.show();
}

function pause() {
  cancelAnimationFrame(frame);
  frame = 0;
  playButton.textContent = "Play";
}

function play() {
  const isOver = () => panes.every(({ timeline }) => timeline.moment === timeline.length);
  const starts = isOver() ? panes.map(() => 0) : panes.map((pane) => pane.timeline.moment);
  let played = 0, then = performance.now();
  /** @param {number} now */
  const advance = (now) => {
    played += (Math.max(0, now - then) / 1000) * Number(speed.value);
    then = now;
    frame = requestAnimationFrame(advance);
    panes.forEach((pane, at) => {
      const moment = Math.min(pane.timeline.length, Math.round(starts[at] + played));
      if (moment !== pane.timeline.moment) pane.show(moment);
    });
    if (isOver()) pause();
  };
  frame = requestAnimationFrame(advance);
  playButton.textContent = "Pause";
}

/** @param {(timeline: Timeline) => number} moment */
function jump(moment) {
  pause();
  for (const pane of panes) pane.show(moment(pane.timeline));
}

/** @type {Record<string, [string, (way: number) => void]>} For each button, its key and what it does. */
const actions = {
  first: ["home", () => jump(() => 0)],
  back: ["arrowleft", () => jump((own) => own.moment - 1)],
  play: [" ", () => (frame ? pause() : play())],
  forward: ["arrowright", () => jump((own) => own.moment + 1)],
  decision: ["d", (way) => jump((own) => own.find(DECIDE, way))],
  conflict: ["c", (way) => jump((own) => own.find(CONFLICT, way))],
  last: ["end", () => jump((own) => own.length)],
};

for (const [id, [key, act]] of Object.entries(actions)) {
  element(document, `#${id}`, HTMLElement).addEventListener("click", (event) => act(event.shiftKey ? -1 : 1));
  addEventListener("keydown", (event) => {
    const isBrowsers = event.ctrlKey || event.metaKey || event.altKey || event.target === speed;
    if (isBrowsers || event.key.toLowerCase() !== key) return;
    event.preventDefault();
    act(event.shiftKey ? -1 : 1);
  });
}
for (const pane of camera ? panes : []) {
  camera?.follow(pane.board, redraw);
  const zooms = { in: () => camera?.zoom(1.4), out: () => camera?.zoom(1 / 1.4), whole: () => camera?.reset() };
  for (const [name, zoom] of Object.entries(zooms)) pane.part(name).addEventListener("click", () => (zoom(), redraw()));
}
addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
redraw();
