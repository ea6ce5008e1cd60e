// Says what an event did.

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Some values of a variable, by their names if they have any.
 * @param {Timeline} timeline
 * @param {number} variable
 * @param {number[]} values
 * @returns {string}
 */
function named(timeline, variable, ...values) {
  return values.map((value) => timeline.trace.variables[variable].labels?.[value] ?? value).join(", ");
}

/**
 * @param {Timeline} timeline
 * @returns {string}
 */
function describe(timeline) {
  const event = timeline.events[timeline.moment - 1], { texts } = timeline.run;
  if (!event) return "The start: the givens, before any inference.";
  const { variable, rule, removed } = timeline.focus(), revision = timeline.revision();
  const name = timeline.trace.variables[variable]?.name;
  if (revision && event[0] === REVISE) {
    const { first, fresh, end } = timeline.queue(), joined = end - Math.max(first, fresh);
    const pairs = revision.pairs.map((pair) => `(${pair.join(", ")})`).join(" ");
    const outcome = pairs ? `rules out the pairs ${pairs}` : removed.length ? `${name} has no support for ${named(timeline, variable, ...removed)}` : "nothing to remove";
    return `Revise ${revision.name}: ${outcome}, after ${counted(revision.checks, "check")}.${joined ? ` That queues ${joined} more.` : ""}`;
  }
  switch (event[0]) {
    case DECIDE: return `Decision ${event[3]}: try ${name} = ${named(timeline, variable, event[2])}.`;
    case REMOVE: return `${name} loses ${named(timeline, variable, ...removed)}: ${texts[event[3]]}${rule ? `, in ${rule.name}` : ""}.`;
    case CONFLICT: return rule ? `Conflict: ${rule.name} cannot hold.` : "Conflict: what is left has no solution.";
    case BACKTRACK: return `Back to depth ${event[1]}.`;
    case QUEUE: return `The queue is filled, and holds ${counted(event[2], "item")}.`;
    case LEARN: return `Learned: ${texts[event[1]]}. The search jumps from depth ${event[2]} to ${event[3]}.`;
    case MOVE: return `Move ${name} to ${named(timeline, variable, event[2])}, which leaves ${counted(event[3], "conflict")}.`;
    default: return "Solved: every variable has one value.";
  }
}

/**
 * Each value of the variable under revision, with its support.
 * @param {Timeline} timeline
 * @returns {{text: string, isLost: boolean}[]}
 */
function describeSupports(timeline) {
  const revision = timeline.revision(), { variables } = timeline.trace;
  if (!revision) return [];
  /** @type {(variable: number, value: number) => string} */
  const holding = (variable, value) => `${variables[variable].name} = ${named(timeline, variable, value)}`;
  const kept = revision.supports.map(([value, support]) => ({ value, text: `${holding(revision.variable, value)} ← ${holding(revision.other, support)}`, isLost: false }));
  const lost = revision.removed.map((value) => ({ value, text: `${holding(revision.variable, value)} ← none`, isLost: true }));
  return [...kept, ...lost].sort((a, b) => a.value - b.value);
}
