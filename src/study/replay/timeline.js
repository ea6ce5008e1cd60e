// The domains at any moment of a trace. Moment n is just after the nth event.

/**
 * @typedef {{name: string, row: number, column: number, region: number | null, values: number[], isMark: boolean}} Variable
 * @typedef {{name: string, scope: number[]}} Rule
 * @typedef {{height: number, width: number, values: number[], variables: Variable[], constraints: Rule[],
 *   reasons: string[], events: number[][], notice: string, view: number[] | null}} Trace
 * @typedef {{moment: number, parent: number, depth: number, column: number, kind: number}} TreeNode
 */

// [DECIDE, variable, value, depth], [REMOVE, variable, constraint, reason, ...values],
// [CONFLICT, constraint], [BACKTRACK, depth] and [SOLUTION].
const DECIDE = 0, REMOVE = 1, CONFLICT = 2, BACKTRACK = 3, SOLUTION = 4;

class Timeline {
  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    this.length = trace.events.length;
    /** For each moment, the latest decision or removal still in force, or 0. */
    this.top = new Int32Array(this.length + 1);
    /** For each moment, the candidates left, and the node of the tree that the search is at. */
    this.remaining = new Int32Array(this.length + 1);
    this.nodeAt = new Int32Array(this.length + 1);
    /** @type {TreeNode[]} */
    this.tree = [{ moment: 0, parent: -1, depth: 0, column: 0, kind: DECIDE }];
    /** @type {Map<number, number[]>} The values that each decision removed. */
    this.dropped = new Map();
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
    this.trace.events.forEach((event, last) => {
      const moment = last + 1, kind = event[0];
      const from = kind === BACKTRACK ? before.splice(event[1])[0] : last;
      if (kind === DECIDE) {
        before.push(last);
        this.dropped.set(moment, [...this.domains[event[1]]].filter((value) => value !== event[2]));
      }
      this.top[moment] = kind === DECIDE || kind === REMOVE ? moment : this.top[from];
      this.remaining[moment] = this.remaining[from] - this.removedAt(moment).length;
      this.nodeAt[moment] = this.nodeAt[from];
      if (kind !== REMOVE && kind !== BACKTRACK) {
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
    const event = this.trace.events[moment - 1];
    return event?.[0] === REMOVE ? event.slice(4) : (this.dropped.get(moment) ?? []);
  }

  /**
   * The changes in force form a tree, so any jump undoes one path and redoes another.
   * @param {number} moment
   */
  seek(moment) {
    const redo = [];
    for (let old = this.top[this.moment], next = this.top[moment]; old !== next; ) {
      if (old > next) {
        for (const value of this.removedAt(old)) this.domains[this.trace.events[old - 1][1]].add(value);
        old = this.top[old - 1];
      } else {
        redo.push(next);
        next = this.top[next - 1];
      }
    }
    for (const change of redo) {
      for (const value of this.removedAt(change)) this.domains[this.trace.events[change - 1][1]].delete(value);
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
      if (this.trace.events[moment - 1][0] === kind) return moment;
    }
    return this.moment;
  }

  /** @returns {TreeNode[]} The nodes from the present one up to the root. */
  path() {
    const path = [];
    for (let node = this.nodeAt[this.moment]; node >= 0; node = this.tree[node].parent) path.push(this.tree[node]);
    return path;
  }

  /** @returns {{variable: number, rule: Rule | undefined, removed: number[]}} What the last event was about. */
  focus() {
    const [kind, first, second] = this.trace.events[this.moment - 1] ?? [];
    const rule = this.trace.constraints[kind === REMOVE ? second : kind === CONFLICT ? first : -1];
    return { variable: kind === DECIDE || kind === REMOVE ? first : -1, rule, removed: kind === REMOVE ? this.removedAt(this.moment) : [] };
  }

  /** @returns {string} */
  describe() {
    const event = this.trace.events[this.moment - 1];
    if (!event) return "The start: the givens, before any inference.";
    const { variable, rule, removed } = this.focus();
    const name = this.trace.variables[variable]?.name;
    switch (event[0]) {
      case DECIDE: return `Decision ${event[3]}: try ${name} = ${event[2]}.`;
      case REMOVE: return `${rule?.name ?? "The search"} removes ${removed.join(", ")} from ${name}: ${this.trace.reasons[event[3]]}.`;
      case CONFLICT: return rule ? `Conflict: ${rule.name} cannot hold.` : "Conflict: a variable has no value left.";
      case BACKTRACK: return `Back to depth ${event[1]}.`;
      default: return "Solved: every variable has one value.";
    }
  }
}

