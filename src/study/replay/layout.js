// Lays a constraint graph out. Distances on the page follow those in the graph (stress majorisation; Gansner, Koren
// and North, 2004). Then nodes are pushed off each other and off edges, and an edge bends around any that is left.

/**
 * @typedef {{x: number, y: number}} Point A variable's disc has radius 1.
 * @typedef {Point & {radius: number, link: Link | undefined}} GraphNode The variables, and then the constraints that are not binary.
 * @typedef {{ends: number[], link: Link, bend: Point, label: Point | undefined}} Edge A curve, with its control point.
 * @typedef {{nodes: GraphNode[], edges: Edge[], left: number, top: number, side: number}} GraphLayout
 */

const EDGE_LENGTH = 5.5, CLEARANCE = 0.35;
/** A larger graph is set out in rows, since the layout takes the square of its size. */
const MOST_NODES = 700, MOST_EDGES = 6000;

/**
 * @param {Problem} problem
 * @returns {GraphLayout}
 */
function layOutGraph({ variables, links }) {
  /** @type {GraphNode[]} */
  const nodes = variables.map(() => ({ x: 0, y: 0, radius: 1, link: undefined }));
  /** @type {Edge[]} */
  const edges = [];
  for (const link of links) {
    if (link.scope.length !== 2) nodes.push({ x: 0, y: 0, radius: 0.5, link });
    const pairs = link.scope.length === 2 ? [link.scope] : link.scope.map((variable) => [variable, nodes.length - 1]);
    for (const ends of pairs) edges.push({ ends, link, bend: { x: 0, y: 0 }, label: undefined });
  }
  const across = Math.ceil(Math.sqrt(nodes.length)), isSmall = nodes.length <= MOST_NODES && edges.length <= MOST_EDGES;
  nodes.forEach((node, at) => Object.assign(node, { x: 3 * (at % across), y: 3 * Math.floor(at / across) }));
  if (isSmall) {
    followDistances(nodes, distancesIn(nodes.length, edges));
    const rounds = Math.min(150, 2e7 / (nodes.length * (nodes.length + edges.length)));
    for (let round = 0; round < rounds; round++) pushApart(nodes, edges);
    for (let round = 0; round < 200 && pushApart(nodes, []); round++);
  }
  // Where an edge finds no way round, more room for all usually opens one.
  for (let tries = edges.length > 600 ? 0 : 6; route(isSmall ? nodes : [], nodes, edges) > 0 && tries > 0; tries--) {
    for (const node of nodes) Object.assign(node, { x: 1.12 * node.x, y: 1.12 * node.y });
    for (let round = 0; round < 10; round++) pushApart(nodes, edges);
  }
  const [xs, ys] = [nodes.map((node) => node.x), nodes.map((node) => node.y)];
  const [left, top] = [xs, ys].map((all) => all.reduce((a, b) => Math.min(a, b), all[0] ?? 0));
  const [right, bottom] = [xs, ys].map((all) => all.reduce((a, b) => Math.max(a, b), all[0] ?? 0));
  const side = Math.max(right - left, bottom - top, 8) + 4.5;
  return { nodes, edges, left: (left + right - side) / 2, top: (top + bottom - side) / 2, side };
}

/**
 * The steps between each two nodes. Those that nothing joins are as far apart as any.
 * @param {number} count
 * @param {Edge[]} edges
 * @returns {Float32Array[]}
 */
function distancesIn(count, edges) {
  /** @type {number[][]} */
  const peers = Array.from({ length: count }, () => []);
  for (const { ends: [a, b] } of edges) peers[a].push(b), peers[b].push(a);
  let furthest = 1.5;
  const table = peers.map((_, start) => {
    const steps = new Float32Array(count).fill(-1), order = [start];
    steps[start] = 0;
    for (const node of order) {
      for (const peer of peers[node]) if (steps[peer] < 0) (steps[peer] = steps[node] + 1), order.push(peer);
      furthest = Math.max(furthest, steps[node]);
    }
    return steps;
  });
  return table.map((steps) => steps.map((own) => (own < 0 ? 0.8 * furthest : own)));
}

/**
 * Keeps the best of a few starts. They are not random, so a page always looks the same.
 * @param {Point[]} nodes
 * @param {Float32Array[]} distances
 */
function followDistances(nodes, distances) {
  let best = Infinity;
  for (let start = 1; start <= Math.max(1, Math.min(12, 60000 / nodes.length ** 2)); start++) {
    const points = nodes.map((_, at) => ({ x: 10 * Math.sin((at + 1) ** 2 * start), y: 10 * Math.cos((at + 2) ** 2 * 1.7 * start) }));
    let stress = 0;
    for (let round = 0; round < (nodes.length > 300 ? 40 : 100); round++) {
      stress = 0;
      points.forEach((point, at) => {
        let x = 0, y = 0, total = 0;
        points.forEach((other, nth) => {
          if (nth === at) return;
          const wanted = EDGE_LENGTH * distances[at][nth], weight = 1 / wanted ** 2;
          const apart = Math.sqrt((point.x - other.x) ** 2 + (point.y - other.y) ** 2) || 1;
          x += weight * (other.x + (wanted * (point.x - other.x)) / apart);
          y += weight * (other.y + (wanted * (point.y - other.y)) / apart);
          total += weight;
          stress += weight * (apart - wanted) ** 2;
        });
        if (total > 0) Object.assign(point, { x: x / total, y: y / total });
      });
    }
    if (stress < best) points.forEach((point, at) => Object.assign(nodes[at], point));
    best = Math.min(best, stress);
  }
}

/**
 * One round of moving nodes off each other, and off the edges that are not theirs.
 * @param {GraphNode[]} nodes
 * @param {Edge[]} edges
 * @returns {boolean} Whether any two nodes were too close.
 */
function pushApart(nodes, edges) {
  let isCrowded = false;
  /** @type {(node: Point, from: Point, room: number, share: number) => number} */
  const push = (node, from, room, share) => {
    const [x, y] = [node.x - from.x || 0.01, node.y - from.y], apart = Math.sqrt(x * x + y * y), lack = room - apart;
    if (lack > 0) Object.assign(node, { x: node.x + (share * lack * x) / apart, y: node.y + (share * lack * y) / apart });
    return lack;
  };
  nodes.forEach((node, at) => {
    for (const { ends } of edges) {
      if (ends[0] === at || ends[1] === at) continue;
      const a = nodes[ends[0]], b = nodes[ends[1]], x = b.x - a.x, y = b.y - a.y;
      const along = ((node.x - a.x) * x + (node.y - a.y) * y) / (x * x + y * y);
      if (along > 0 && along < 1) push(node, { x: a.x + along * x, y: a.y + along * y }, node.radius + 2 * CLEARANCE, 0.25);
    }
    for (const other of nodes) if (other !== node && push(node, other, node.radius + other.radius + 1.6, 0.55) > 0.3) isCrowded = true;
  });
  return isCrowded;
}

/**
 * @param {Point} a
 * @param {Point} bend
 * @param {Point} b
 * @param {number} part From 0 at `a` to 1 at `b`.
 * @returns {Point}
 */
function onCurve(a, bend, b, part) {
  const [p, q, r] = [(1 - part) ** 2, 2 * part * (1 - part), part ** 2];
  return { x: p * a.x + q * bend.x + r * b.x, y: p * a.y + q * bend.y + r * b.y };
}

/**
 * Gives each edge the slightest bend that passes under no node, and a free place for its label.
 * @param {GraphNode[]} obstacles
 * @param {GraphNode[]} nodes
 * @param {Edge[]} edges
 * @returns {number} How many edges still pass under one.
 */
function route(obstacles, nodes, edges) {
  /** @type {(a: Point, b: Point, room: number) => boolean} */
  const areNear = (a, b, room) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 < room ** 2;
  /** @type {Map<string, number[]>} The bends that are taken, so that two constraints on one pair stand apart. */
  const taken = new Map();
  /** @type {Point[]} */
  const labels = [];
  let hidden = 0;
  const sways = [0, ...[0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12].flatMap((sway) => [sway, -sway])];
  for (const edge of edges) {
    const [a, b] = edge.ends.map((end) => nodes[end]), length = Math.hypot(b.x - a.x, b.y - a.y);
    const others = taken.get(String(edge.ends)) ?? [], middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    const nearby = obstacles.filter((node) => node !== a && node !== b && areNear(node, middle, length / 2 + 8));
    /** @type {(sway: number) => Point} */
    const bendOf = (sway) => ({ x: middle.x + (sway * (b.y - a.y)) / length, y: middle.y - (sway * (b.x - a.x)) / length });
    let best = { sway: 0, hits: Infinity };
    for (const sway of sways.filter((own) => others.every((other) => Math.abs(own - other) >= 2))) {
      const steps = Math.ceil(2 * length), points = Array.from({ length: steps }, (_, nth) => onCurve(a, bendOf(sway), b, nth / steps));
      const hits = nearby.filter((node) => points.some((point) => areNear(point, node, node.radius + CLEARANCE / 2))).length;
      if (hits < best.hits) best = { sway, hits };
      if (hits === 0) break;
    }
    taken.set(String(edge.ends), [...others, best.sway]);
    edge.bend = bendOf(best.sway);
    hidden += Number(best.hits > 0);
    if (edge.link.scope.length !== 2 || obstacles.length === 0) continue;
    const places = [0.5, 0.4, 0.6, 0.3, 0.7].map((part) => onCurve(a, edge.bend, b, part));
    const free = places.filter((place) => ![a, b, ...nearby].some((node) => areNear(place, node, node.radius + 0.5)));
    edge.label = free.find((place) => !labels.some((other) => areNear(place, other, 0.8))) ?? free[0];
    if (edge.label) labels.push(edge.label);
  }
  return hidden;
}
