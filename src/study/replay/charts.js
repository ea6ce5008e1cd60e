// The search tree, and the plot of candidates over time.

const MARGIN = 12;

/**
 * Draws the part of the tree around the present node. What the search has yet to reach is faint.
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 * @returns {(x: number, y: number) => {moment: number, label: string}} The node nearest to a point.
 */
function drawTree(canvas, timeline) {
  const COLUMN = 62, ROW = 19, NODES = 400;
  const { pen, width, height, colour } = surfaceOf(canvas), { tree } = timeline, path = timeline.path();
  let reached = timeline.nodeAt[timeline.moment];
  while (tree[reached + 1]?.moment <= timeline.moment) reached++;
  // A window of whole columns and rows, each with room for a label.
  const columns = Math.floor((width - MARGIN) / COLUMN), rows = Math.floor((height - 2 * MARGIN) / ROW);
  const first = Math.max(0, Math.min(tree[reached].column - columns + 2, tree[tree.length - 1].column - columns + 1));
  const top = Math.max(0, path[0].depth - rows + 2);
  const around = tree.slice(Math.max(0, reached - NODES), reached + NODES);
  /** @type {(node: TreeNode) => boolean} */
  const isInSight = ({ column, depth }) => column >= first && column < first + columns && depth >= top && depth <= top + rows;
  const nodes = [...new Set([...around.filter(isInSight), ...path.filter((node) => node.depth >= top)])];
  /** @type {(node: TreeNode) => [number, number]} */
  const place = ({ column, depth }) => [MARGIN + Math.max(0, column - first) * COLUMN, MARGIN + (depth - top) * ROW];
  /** @type {(node: TreeNode) => string} */
  const label = ({ kind, moment }) => {
    const [, variable, value] = timeline.events[moment - 1] ?? [];
    return moment === 0 ? "start" : kind === DECIDE ? `${timeline.trace.variables[variable].name}=${symbolOf(timeline.trace.variables[variable], value)}` : kind === CONFLICT ? "conflict" : "solution";
  };
  for (const shown of [nodes, path]) {
    pen.beginPath();
    for (const node of shown.filter((node) => node.parent >= 0)) {
      const [[x, y], [left, above]] = [place(node), place(tree[node.parent])];
      pen.moveTo(left, above);
      pen.lineTo(left, above + ROW / 2);
      pen.lineTo(x, above + ROW / 2);
      pen.lineTo(x, y);
    }
    pen.strokeStyle = colour(shown === path ? "accent" : "line");
    pen.lineWidth = shown === path ? 3 : 1;
    pen.stroke();
  }
  pen.font = "12px system-ui, sans-serif";
  // A node of the path that lies left of the window is drawn at its edge, over any that stands there.
  for (const node of nodes.sort((a, b) => b.column - a.column)) {
    const [x, y] = place(node);
    pen.fillStyle = colour("paper");
    pen.fillRect(x + 6, y - 7, COLUMN - 13, 14);
    pen.globalAlpha = node.moment > timeline.moment ? 0.4 : 1;
    pen.fillStyle = colour(node.kind === CONFLICT ? "alarm" : "ink");
    pen.textAlign = "center";
    pen.fillText(node.kind === CONFLICT ? "×" : node.kind === SOLUTION ? "◆" : "●", x, y);
    pen.textAlign = "left";
    pen.fillText(label(node), x + 7, y + 0.5, COLUMN - 15);
    pen.globalAlpha = 1;
  }
  return (x, y) => {
    /** @type {(node: TreeNode) => number} A label counts as part of its node. */
    const distance = (node) => Math.hypot((place(node)[0] + COLUMN / 3 - x) / 3, place(node)[1] - y);
    const nearest = nodes.reduce((best, node) => (distance(node) <= distance(best) ? node : best));
    return { moment: nearest.moment, label: label(nearest) };
  };
}

/**
 * Each column of pixels spans the least and the most candidates of its moments.
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 */
function drawPlot(canvas, { remaining, length, moment }) {
  const { pen, width, height, colour } = surfaceOf(canvas);
  /** @type {(count: number) => number} */
  const level = (count) => height - 4 - (count / Math.max(1, remaining[0])) * (height - 10);
  pen.fillStyle = colour("accent");
  for (let x = 0; x < width; x++) {
    let least = Infinity, most = 0;
    for (const count of remaining.subarray(Math.floor((x * length) / width), Math.floor(((x + 1) * length) / width) + 1)) {
      least = Math.min(least, count);
      most = Math.max(most, count);
    }
    pen.fillRect(x, level(most) - 1, 1, level(least) - level(most) + 2);
  }
  pen.fillStyle = colour("ink");
  pen.fillRect((moment / Math.max(1, length)) * (width - 2), 0, 2, height);
  pen.font = "12px system-ui, sans-serif";
  pen.textAlign = "right";
  pen.fillText(remaining[0].toLocaleString("en"), width - 6, 10);
  pen.fillText("0", width - 6, height - 9);
}

