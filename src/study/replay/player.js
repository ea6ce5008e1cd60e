// The controls.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${id}.`);
  return found;
}

/** @type {Trace} */
const trace = JSON.parse(element("data", HTMLElement).textContent ?? "");
const timeline = new Timeline(trace), layout = layOut(trace);
const scrub = element("scrub", HTMLInputElement), speed = element("speed", HTMLSelectElement);
const [board, tree, plot] = ["board", "tree", "plot"].map((id) => element(id, HTMLCanvasElement));
/** @type {(x: number, y: number) => number} */
let momentInTree = () => 0;
/** The request for the next frame, while it plays. */
let frame = 0;

/** @param {number} moment */
function show(moment) {
  timeline.seek(Math.max(0, Math.min(timeline.length, Math.round(moment))));
  scrub.value = String(timeline.moment);
  const texts = {
    position: `Event ${timeline.moment.toLocaleString("en")} of ${timeline.length.toLocaleString("en")}`,
    event: timeline.describe(),
    remaining: `Candidates left: ${timeline.remaining[timeline.moment].toLocaleString("en")}`,
  };
  for (const [id, text] of Object.entries(texts)) element(id, HTMLElement).textContent = text;
  if (trace.view) drawSheet(board, timeline, trace.view);
  else drawBoard(board, timeline, layout);
  momentInTree = drawTree(tree, timeline);
  drawPlot(plot, timeline);
}

function pause() {
  cancelAnimationFrame(frame);
  frame = 0;
  element("play", HTMLElement).textContent = "Play";
}

function play() {
  let moment = timeline.moment === timeline.length ? 0 : timeline.moment, then = performance.now();
  /** @param {number} now */
  const advance = (now) => {
    moment += (Math.max(0, now - then) / 1000) * Number(speed.value);
    then = now;
    frame = requestAnimationFrame(advance);
    if (Math.round(moment) !== timeline.moment) show(moment);
    if (timeline.moment === timeline.length) pause();
  };
  frame = requestAnimationFrame(advance);
  element("play", HTMLElement).textContent = "Pause";
}

/** @param {number} moment */
function jump(moment) {
  pause();
  show(moment);
}

/** @type {Record<string, [string, (way: number) => void]>} For each button, its key and what it does. */
const actions = {
  first: ["home", () => jump(0)],
  back: ["arrowleft", () => jump(timeline.moment - 1)],
  play: [" ", () => (frame ? pause() : play())],
  forward: ["arrowright", () => jump(timeline.moment + 1)],
  decision: ["d", (way) => jump(timeline.find(DECIDE, way))],
  conflict: ["c", (way) => jump(timeline.find(CONFLICT, way))],
  last: ["end", () => jump(timeline.length)],
};

for (const [id, [key, act]] of Object.entries(actions)) {
  element(id, HTMLElement).addEventListener("click", (event) => act(event.shiftKey ? -1 : 1));
  addEventListener("keydown", (event) => {
    const isBrowsers = event.ctrlKey || event.metaKey || event.altKey || event.target === speed;
    if (isBrowsers || event.key.toLowerCase() !== key) return;
    event.preventDefault();
    act(event.shiftKey ? -1 : 1);
  });
}
scrub.max = String(timeline.length);
scrub.addEventListener("input", () => jump(Number(scrub.value)));
tree.addEventListener("click", (event) => jump(momentInTree(event.offsetX, event.offsetY)));
plot.addEventListener("click", (event) => jump((event.offsetX / plot.clientWidth) * timeline.length));
addEventListener("resize", () => show(timeline.moment));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => show(timeline.moment));
element("notice", HTMLElement).textContent = trace.notice;
show(0);
