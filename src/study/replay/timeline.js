// The domains at any moment of a trace. Moment n is just after the nth event.

/**
 * @typedef {{name: string, row: number, column: number, region: number | null, values: number[], isMark: boolean,
 *   labels: Record<number, string> | null}} Variable
 * @typedef {{name: string, scope: number[]}} Rule
 * @typedef {Rule & {label: string}} Link A constraint as it was written.
 * @typedef {{title: string, notice: string, constraints: Rule[], events: number[][], texts: string[], queued: number[]}} Run
 * @typedef {{height: number, width: number, values: number[], variables: Variable[], links: Link[]}} Problem
 * @typedef {Problem & {view: number[] | null, runs: Run[]}} Trace
 * @typedef {{moment: number, parent: number, depth: number, column: number, kind: number}} TreeNode
 * @typedef {{variable: number, other: number, rule: Rule | undefined, removed: number[]}} Focus
 * @typedef {{trace: Problem, domains: Set<number>[], focus(): Focus, decided(): Set<number>}} Scene One moment, to be drawn.
 * @typedef {Focus & {name: string, checks: number, pairs: number[][], supports: number[][]}} Revision
 */

// [DECIDE, variable, value, depth], [REMOVE, variable, constraint, text, peer, ...values], [CONFLICT, constraint],
// [BACKTRACK, depth], [SOLUTION], [QUEUE, joined so far, waiting], [REVISE, joined so far, waiting, ...] as
// `revision` reads it, [LEARN, text, from, to] and [MOVE, variable, value, conflicts].
const DECIDE = 0, REMOVE = 1, CONFLICT = 2, BACKTRACK = 3, SOLUTION = 4, QUEUE = 5, REVISE = 6, LEARN = 7, MOVE = 8;

class Timeline {
  /**
   * @param {Trace} trace
   * @param {Run} run
   */
  constructor(trace, run) {
    this.trace = trace;
    this.run = run;
    this.events = run.events;
    this.length = run.events.length;
    /** For each moment, the latest change still in force, or 0; and the same for the queue. */
    this.top = new Int32Array(this.length + 1);
    this.queueAt = new Int32Array(this.length + 1);
    /** For each moment, the checks of all revisions so far. */
    this.checks = new Float64Array(this.length + 1);
    /** For each moment, the candidates left, and the node of the tree that the search is at. */
    this.remaining = new Int32Array(this.length + 1);
    this.nodeAt = new Int32Array(this.length + 1);
    /** @type {TreeNode[]} */
    this.tree = [{ moment: 0, parent: -1, depth: 0, column: 0, kind: DECIDE }];
    /** @type {Map<number, number[]>} The values that each decision or move removed. */
    this.dropped = new Map();
    /** @type {Set<number>} The moves to a value that had been dropped. */
    this.returns = new Set();
    this.domains = trace.variables.map((variable) => new Set(variable.values));
    this.moment = 0;
    this.index();
    this.seek(0);
  }

  index() {
    /** @type {number[]} For each decision in force, the moment before it. */
    const before = [];
    let columns = 0;
    this.remaining[0] = this.domains.reduce((sum, domain) => sum + domain.size, 0);
    this.events.forEach((event, last) => {
      const moment = last + 1, kind = event[0];
      const from = kind === BACKTRACK ? before.splice(event[1])[0] : last;
      if (kind === DECIDE) before.push(last);
      if (kind === DECIDE || kind === MOVE) {
        this.dropped.set(moment, [...this.domains[event[1]]].filter((value) => value !== event[2]));
        if (!this.domains[event[1]].has(event[2])) this.returns.add(moment);
      }
      this.top[moment] = kind === DECIDE || kind === REMOVE || kind === MOVE ? moment : this.top[from];
      this.queueAt[moment] = kind === QUEUE || kind === REVISE ? moment : kind === REMOVE ? this.queueAt[last] : 0;
      this.checks[moment] = this.checks[last] + (kind === REVISE ? event[7] : 0);
      this.remaining[moment] = this.remaining[from] - this.removedAt(moment).length + Number(this.returns.has(moment));
      this.nodeAt[moment] = this.nodeAt[from];
      if (kind === DECIDE || kind === CONFLICT || kind === SOLUTION) {
        const parent = this.nodeAt[from];
        columns += parent === this.tree.length - 1 ? 0 : 1;
        this.nodeAt[moment] = this.tree.length;
        this.tree.push({ moment, parent, depth: this.tree[parent].depth + 1, column: columns, kind });
      }
      this.seek(moment);
    });
  }

  /**
   * @param {number} moment
   * @returns {number[]}
   */
  removedAt(moment) {
    const event = this.events[moment - 1];
    return event?.[0] === REMOVE ? event.slice(5) : (this.dropped.get(moment) ?? []);
  }

  /**
   * The changes in force form a tree, so any jump undoes one path and redoes another.
   * @param {number} moment
   */
  seek(moment) {
    const redo = [];
    for (let old = this.top[this.moment], next = this.top[moment]; old !== next; ) {
      if (old > next) {
        for (const value of this.removedAt(old)) this.domains[this.events[old - 1][1]].add(value);
        if (this.returns.has(old)) this.domains[this.events[old - 1][1]].delete(this.events[old - 1][2]);
        old = this.top[old - 1];
      } else {
        redo.push(next);
        next = this.top[next - 1];
      }
    }
    for (const change of redo.reverse()) {
      if (this.returns.has(change)) this.domains[this.events[change - 1][1]].add(this.events[change - 1][2]);
      for (const value of this.removedAt(change)) this.domains[this.events[change - 1][1]].delete(value);
    }
    this.moment = moment;
  }

  /**
   * The nearest moment of a kind in one direction, or else the present one.
   * @param {number} kind
   * @param {number} way
   * @returns {number}
   */
  find(kind, way) {
    for (let moment = this.moment + way; moment >= 1 && moment <= this.length; moment += way) {
      if (this.events[moment - 1][0] === kind) return moment;
    }
    return this.moment;
  }

  /** @returns {TreeNode[]} The nodes from the present one up to the root. */
  path() {
    const path = [];
    for (let node = this.nodeAt[this.moment]; node >= 0; node = this.tree[node].parent) path.push(this.tree[node]);
    return path;
  }

  /** @returns {Set<number>} The variables of the decisions in force. */
  decided() {
    const decisions = this.path().filter((node) => node.moment > 0 && node.kind === DECIDE);
    return new Set(decisions.map((node) => this.events[node.moment - 1][1]));
  }

  /** @returns {Revision | undefined} The revision that the last event was, or whose removals it made. */
  revision() {
    const event = this.events[this.queueAt[this.moment] - 1];
    if (event?.[0] !== REVISE) return undefined;
    const [, , , variable, text, other, constraint, checks, removals, pairCount, ...values] = event;
    const pairs = values.slice(removals).flatMap((value, at, rest) => (at % 2 ? [] : [[value, rest[at + 1]]]));
    const [name, rule, removed] = [this.run.texts[text], this.run.constraints[constraint], values.slice(0, removals)];
    return { variable, other, name, rule, checks, removed, pairs: pairs.slice(0, pairCount), supports: pairs.slice(pairCount) };
  }

  /**
   * The queue is first in, first out, so it always holds the latest of all that have joined it.
   * @returns {{first: number, fresh: number, end: number}} Positions in `run.queued`.
   */
  queue() {
    const moment = this.queueAt[this.moment], [, end = 0, waiting = 0] = this.events[moment - 1] ?? [];
    let earlier = moment - 1;
    while (earlier > 0 && this.queueAt[earlier] !== earlier) earlier--;
    return { first: end - waiting, fresh: this.events[earlier - 1]?.[1] ?? 0, end };
  }

  /** @returns {Focus} What the last event was about. */
  focus() {
    const [kind, first, second, , peer] = this.events[this.moment - 1] ?? [], revision = this.revision();
    if (revision && kind === REVISE) return revision;
    return {
      variable: kind === DECIDE || kind === REMOVE || kind === MOVE ? first : -1,
      other: revision?.other ?? (kind === REMOVE ? peer : -1),
      rule: this.run.constraints[kind === REMOVE ? second : kind === CONFLICT ? first : -1],
      removed: kind === REMOVE ? this.removedAt(this.moment) : [],
    };
  }
}
