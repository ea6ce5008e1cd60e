// Draws a model with no grid as its constraint graph, which can be panned and zoomed.

/** The part of a graph that is in sight. */
class Camera {
  /** @param {GraphLayout} layout */
  constructor(layout) {
    this.layout = layout;
    this.left = layout.left;
    this.top = layout.top;
    this.side = layout.side;
  }

  reset() {
    ({ left: this.left, top: this.top, side: this.side } = this.layout);
  }

  /**
   * Keeps one point where it is. That is given in parts of the canvas.
   * @param {number} factor
   * @param {number} across
   * @param {number} down
   */
  zoom(factor, across = 0.5, down = 0.5) {
    const side = Math.max(6, Math.min(2 * this.layout.side, this.side / factor));
    this.left += across * (this.side - side);
    this.top += down * (this.side - side);
    this.side = side;
  }

  /**
   * Dragging pans, and the wheel zooms.
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} redraw
   */
  follow(canvas, redraw) {
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 400), event.offsetX / canvas.clientWidth, event.offsetY / canvas.clientHeight);
      redraw();
    }, { passive: false });
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      this.left -= (event.movementX / canvas.clientWidth) * this.side;
      this.top -= (event.movementY / canvas.clientWidth) * this.side;
      redraw();
    });
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {Camera} camera
 */
function drawNetwork(canvas, scene, camera) {
  const surface = surfaceOf(canvas), { pen, width, colour } = surface, { nodes, edges } = camera.layout;
  const unit = width / camera.side, focus = scene.focus(), decided = scene.decided(), scope = new Set(focus.rule?.scope);
  /** @type {(point: Point) => [number, number]} */
  const place = ({ x, y }) => [(x - camera.left) * unit, (y - camera.top) * unit];
  // A clique of pairs is at work as one constraint, so a pair counts if the event is about its ends.
  /** @type {(link: Link) => boolean} */
  const isAtWork = ({ name, scope: own, label }) => {
    const isPair = focus.other >= 0 && own.length === 2;
    const isOwn = name === focus.rule?.name || (label === "≠" && own.length === 2);
    return isOwn && own.every((at) => (isPair ? at === focus.variable || at === focus.other : scope.has(at)));
  };
  /** @type {(text: string, point: Point, size: number, ink: string) => void} Over a patch of the page's own colour. */
  const write = (text, point, size, ink) => {
    pen.font = `${Math.round(size)}px system-ui, sans-serif`;
    Object.assign(pen, { strokeStyle: colour("paper"), lineWidth: 5, lineJoin: "round", fillStyle: colour(ink) });
    pen.strokeText(text, ...place(point));
    pen.fillText(text, ...place(point));
  };
  const active = edges.filter((edge) => isAtWork(edge.link));
  for (const shown of [edges.slice(0, MOST_EDGES), active]) {
    pen.beginPath();
    for (const { ends, bend } of shown) {
      pen.moveTo(...place(nodes[ends[0]]));
      pen.quadraticCurveTo(...place(bend), ...place(nodes[ends[1]]));
    }
    Object.assign(pen, shown === active ? { strokeStyle: colour("accent"), lineWidth: 3.5 } : { strokeStyle: colour("edge"), lineWidth: unit > 12 ? 1.3 : 0.7 });
    pen.stroke();
  }
  nodes.forEach((node, at) => {
    const [x, y] = place(node), radius = node.radius * unit, isMarked = node.link ? isAtWork(node.link) : at === focus.variable || at === focus.other;
    if (Math.min(x, y) < -radius || Math.max(x, y) > width + radius) return;
    pen.beginPath();
    if (node.link) pen.rect(x - 0.7 * radius, y - 0.7 * radius, 1.4 * radius, 1.4 * radius);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fillStyle = colour(isMarked || (focus.other < 0 && scope.has(at)) ? "wash" : node.link ? "line" : "paper");
    Object.assign(pen, { strokeStyle: colour(isMarked ? "accent" : "faint"), lineWidth: at === focus.variable ? 3.5 : isMarked ? 2 : 1 });
    pen.fill();
    pen.stroke();
    const box = { x: x - 0.75 * radius, y: y - 0.75 * radius, size: 1.5 * radius };
    if (!node.link && (unit > 11 || scene.domains[at].size < 2)) {
      drawValues(surface, unit > 11 ? box : { x: x - 1.2 * radius, y: y - 1.2 * radius, size: 2.4 * radius }, scene, at, at === focus.variable ? focus.removed : [], unit > 11 && decided.has(at));
    }
  });
  // From afar, labels would cover the graph. Those of the constraint at work are always shown.
  const size = Math.max(10, Math.min(15, 0.6 * unit));
  /** @type {(link: Link, point: Point) => void} */
  const label = (link, point) => {
    const isActive = isAtWork(link), most = isActive ? 40 : Math.floor((4 * unit) / (0.5 * size));
    if (isActive || unit > (link.label.length > 1 ? 20 : 14)) write(link.label.length > most ? `${link.label.slice(0, most - 1)}…` : link.label, point, size, isActive ? "accent" : "faint");
  };
  for (const edge of edges) if (edge.label) label(edge.link, edge.label);
  nodes.forEach((node, at) => {
    const above = { x: node.x, y: node.y - node.radius - (0.62 * size) / unit };
    if (node.link) label(node.link, above);
    else if (unit > 5 || at === focus.variable) write(scene.trace.variables[at].name, above, size, "ink");
  });
}
