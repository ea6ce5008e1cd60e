// Draws the variables: a grid of candidates, and what all pictures of them share.

/**
 * @typedef {{pen: CanvasRenderingContext2D, width: number, height: number, colour: (name: string) => string}} Surface
 * @typedef {{x: number, y: number, size: number}} Box A square, in parts of the canvas's side.
 */

/**
 * Clears a canvas, at the screen's own resolution.
 * @param {HTMLCanvasElement} canvas
 * @returns {Surface}
 */
function surfaceOf(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas, style = getComputedStyle(canvas);
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  /** @type {Record<string, string>} */
  const colours = {};
  return { pen, width, height, colour: (name) => (colours[name] ??= style.getPropertyValue(`--${name}`)) };
}

/**
 * Cells stand in their grid, with other variables in rows below.
 * @param {Trace} trace
 * @returns {Box[]}
 */
function layOut({ variables, height, width }) {
  const cells = variables.filter((variable) => variable.row > 0).length, others = variables.length - cells;
  const pitch = 1.4, across = Math.max(Math.floor(width / pitch), Math.ceil(Math.sqrt(others)), 1);
  const size = 0.98 / Math.max(width, Math.min(others, across) * pitch, height + Math.ceil(others / across) * pitch);
  return variables.map(({ row, column }, at) => {
    const x = row > 0 ? column - 1 : ((at - cells) % across) * pitch + 0.2;
    const y = row > 0 ? row - 1 : height + Math.floor((at - cells) / across) * pitch + 0.4;
    return { x: 0.01 + x * size, y: 0.01 + y * size, size };
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 * @param {Box[]} layout
 */
function drawBoard(canvas, timeline, layout) {
  const surface = surfaceOf(canvas), { pen, width, colour } = surface, { trace } = timeline, focus = timeline.focus();
  const boxes = layout.map(({ x, y, size }) => ({ x: x * width, y: y * width, size: size * width }));
  const scope = new Set(focus.rule?.scope);
  const decided = timeline.decided();
  boxes.forEach(({ x, y, size }, at) => {
    pen.fillStyle = colour(scope.has(at) ? "wash" : "paper");
    pen.strokeStyle = colour(trace.variables[at].row > 0 ? "line" : "faint");
    pen.lineWidth = 1;
    pen.fillRect(x, y, size, size);
    pen.strokeRect(x, y, size, size);
    drawValues(surface, boxes[at], timeline, at, at === focus.variable ? focus.removed : [], decided.has(at));
  });
  drawBorders(surface, boxes, trace);
  pen.strokeStyle = colour("accent");
  for (const at of new Set([...scope, focus.other, focus.variable])) {
    if (at < 0) continue;
    const { x, y, size } = boxes[at];
    pen.setLineDash(at === focus.variable || at === focus.other ? [] : [4, 3]);
    pen.lineWidth = at === focus.variable ? 3.5 : at === focus.other ? 2 : 1.3;
    pen.strokeRect(x + 2.5, y + 2.5, size - 5, size - 5);
  }
}

/**
 * @param {Surface} surface
 * @param {Box[]} boxes
 * @param {Trace} trace
 */
function drawBorders({ pen, colour }, boxes, { variables }) {
  const regions = new Map(variables.map(({ row, column, region }) => [`${row} ${column}`, region]));
  pen.beginPath();
  variables.forEach(({ row, column, region }, at) => {
    const { x, y, size } = boxes[at];
    for (const [down, right] of row > 0 ? [[-1, 0], [1, 0], [0, -1], [0, 1]] : []) {
      if (regions.get(`${row + down} ${column + right}`) === region) continue;
      pen.moveTo(x + (right > 0 ? size : 0), y + (down > 0 ? size : 0));
      pen.lineTo(x + (right < 0 ? 0 : size), y + (down < 0 ? 0 : size));
    }
  });
  pen.strokeStyle = colour("ink");
  pen.lineWidth = 2;
  pen.stroke();
}

/**
 * A named value is drawn as its initial, where that tells it from the others.
 * @param {Variable} variable
 * @param {number} value
 * @returns {string | number}
 */
function symbolOf({ labels }, value) {
  const initials = Object.values(labels ?? {}).map(([first]) => first);
  return new Set(initials).size === initials.length ? ([...(labels?.[value] ?? "")][0] ?? value) : value;
}

/**
 * @param {Surface} surface
 * @param {Box} box
 * @param {Scene} scene
 * @param {number} at
 * @param {number[]} removed
 * @param {boolean} isDecided
 */
function drawValues({ pen, colour }, { x, y, size }, { trace, domains }, at, removed, isDecided) {
  const variable = trace.variables[at], domain = domains[at];
  /** @type {(text: string | number, across: number, down: number, height: number, ink: string, bold?: boolean) => void} */
  const write = (text, across, down, height, ink, bold) => {
    pen.font = `${bold ? "bold " : ""}${Math.round(height * size)}px system-ui, sans-serif`;
    pen.fillStyle = colour(ink);
    pen.fillText(String(text), x + across * size, y + (down + 0.05 * height) * size, 1.3 * size);
  };
  if (variable.row === 0 && trace.height > 0) write(variable.name, 0.5, -0.17, Math.min(0.3, 13 / size), "ink");
  const slots = variable.row > 0 ? trace.values : variable.values, across = Math.ceil(Math.sqrt(slots.length));
  if (domain.size === 1 && removed.length === 0) {
    const isGiven = variable.values.length === 1;
    write(symbolOf(variable, [...domain][0]), 0.5, 0.5, 0.52, isGiven ? "ink" : "accent", isGiven);
    pen.beginPath();
    if (isDecided) pen.arc(x + size / 2, y + size / 2, 0.38 * size, 0, 2 * Math.PI);
    pen.strokeStyle = colour("accent");
    pen.lineWidth = 2;
    pen.stroke();
  } else if (domain.size + removed.length === 0) {
    write("∅", 0.5, 0.5, 0.6, "alarm", true);
  } else if (size / across < 7) {
    write(`(${domain.size})`, 0.5, 0.5, 0.36, "faint");
  } else {
    const step = 0.84 / across, rows = Math.ceil(slots.length / across);
    slots.forEach((value, slot) => {
      const isRemoved = removed.includes(value);
      const left = 0.08 + ((slot % across) + 0.5) * step, top = 0.5 + (Math.floor(slot / across) - (rows - 1) / 2) * step;
      if (isRemoved || domain.has(value)) write(symbolOf(variable, value), left, top, Math.min(0.26, 0.8 * step), isRemoved ? "alarm" : "faint", isRemoved);
      if (isRemoved) pen.fillRect(x + (left - 0.45 * step) * size, y + top * size - 0.7, 0.9 * step * size, 1.4);
    });
  }
}

