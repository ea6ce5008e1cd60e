// The search tree, and the plot of candidates over time.

const MARGIN = 12;

/**
 * Draws the part of the tree around the present node, as far as the search has got.
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 * @returns {(x: number, y: number) => number} The moment of the node nearest to a point.
 */
function drawTree(canvas, timeline) {
  const NODES = 400;
  const { pen, width, height, colour } = surfaceOf(canvas), { tree } = timeline, path = timeline.path();
  let end = timeline.nodeAt[timeline.moment] + 1;
  while (end < tree.length && tree[end].moment <= timeline.moment) end++;
  const nodes = tree.slice(Math.max(0, end - NODES), end), first = nodes[0].column;
  const columns = Math.max(12, nodes[nodes.length - 1].column - first), depths = Math.max(6, ...nodes.map((node) => node.depth));
  /** @type {(node: TreeNode) => [number, number]} */
  const place = ({ column, depth }) => [
    MARGIN + (Math.max(0, column - first) / columns) * (width - 2 * MARGIN),
    MARGIN + (depth / depths) * (height - 2 * MARGIN),
  ];
  for (const shown of [nodes, path]) {
    pen.beginPath();
    for (const node of shown.filter((node) => node.parent >= 0)) {
      const [[x, y], [left, top]] = [place(node), place(tree[node.parent])];
      pen.moveTo(left, top);
      pen.lineTo(x, top);
      pen.lineTo(x, y);
    }
    pen.strokeStyle = colour(shown === path ? "accent" : "line");
    pen.lineWidth = shown === path ? 3 : 1;
    pen.stroke();
  }
  pen.font = `${columns > 50 ? 9 : 13}px system-ui, sans-serif`;
  for (const node of nodes) {
    pen.fillStyle = colour(node.kind === CONFLICT ? "alarm" : "ink");
    pen.fillText(node.kind === CONFLICT ? "×" : node.kind === SOLUTION ? "◆" : "●", ...place(node));
  }
  return (x, y) => {
    /** @type {(node: TreeNode) => number} */
    const distance = (node) => Math.hypot(place(node)[0] - x, place(node)[1] - y);
    return nodes.reduce((best, node) => (distance(node) < distance(best) ? node : best)).moment;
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

