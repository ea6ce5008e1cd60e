// Draws a puzzle that has a picture. That lies under the canvas, with every mark that could be made.

/** @typedef {{element: Element, variable: number, value: number, isShown: boolean}} Mark */

/**
 * Each mark of a picture, with the variable and the value that it stands for.
 * @param {Element} picture
 * @returns {Mark[]}
 */
function marksIn(picture) {
  return [...picture.querySelectorAll("[data-mark]")].map((element) => {
    const [variable, value] = (element.getAttribute("data-mark") ?? "").split(" ").map(Number);
    return { element, variable, value, isShown: false };
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 * @param {number[]} view The left, the top and the side of the picture, in cells.
 * @param {Mark[]} marks
 */
function drawSheet(canvas, timeline, [left, top, side], marks) {
  const surface = surfaceOf(canvas), { pen, colour } = surface, unit = surface.width / side;
  const { trace, domains } = timeline, focus = timeline.focus();
  const scope = new Set(focus.rule?.scope), decided = timeline.decided();
  for (const mark of marks) {
    const isShown = domains[mark.variable].size === 1 && domains[mark.variable].has(mark.value);
    if (isShown !== mark.isShown) mark.element.setAttribute("visibility", isShown ? "visible" : "hidden");
    mark.isShown = isShown;
  }
  trace.variables.forEach(({ row, column, isMark }, at) => {
    if (row === 0) return;
    const size = Number.isInteger(row + column) ? unit : 0.4 * unit;
    const x = (column - 0.5 - left) * unit, y = (row - 0.5 - top) * unit;
    const box = { x: x - size / 2, y: y - size / 2, size };
    pen.fillStyle = colour("wash");
    if (scope.has(at)) pen.fillRect(box.x, box.y, size, size);
    if (!isMark) drawValues(surface, box, timeline, at, at === focus.variable ? focus.removed : [], decided.has(at));
    pen.fillStyle = colour(domains[at].size === 0 ? "alarm" : "faint");
    if (isMark && domains[at].size !== 1) pen.fillRect(x - 0.04 * unit, y - 0.04 * unit, 0.08 * unit, 0.08 * unit);
    pen.strokeStyle = colour(at === focus.variable ? "alarm" : "accent");
    pen.lineWidth = 2;
    pen.beginPath();
    if (isMark && decided.has(at)) pen.arc(x, y, 0.42 * size, 0, 2 * Math.PI);
    if (at === focus.variable) pen.rect(box.x + 1, box.y + 1, size - 2, size - 2);
    pen.stroke();
  });
}
