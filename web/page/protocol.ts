// What the page asks of the library's workbench, and what comes back.

/** A row and a column, from 1. The spots beside the grid are in row and column 0, and one past the last. */
export type Place = readonly [row: number, column: number];

/** The text, which of its puzzles is shown, and the command line's options for reading it. */
export interface Source {
  text: string;
  position: number;
  options: Record<string, string>;
}

export interface Picture {
  /** The content of an `svg` element. The library has escaped all text in it. */
  body: string;
  /** The left, the top, the width and the height, in cells. */
  frame: [number, number, number, number];
}

export interface View {
  name: string;
  picture: Picture | null;
  notes: string[];
  /** The values of each cell in words, by rows; `null` in a hole. */
  cells: (string | null)[][];
  /** The variables that are not in the picture, each with its values. */
  others: [string, string][];
  /** For a puzzle that is drawn as a graph. */
  domains: number[][] | null;
}

export interface Fault {
  status: "error" | "stopped";
  message: string;
  hint: string | null;
  /** The line is from 1, and the code points in it are from 0. */
  place: { line: number; start: number; end: number } | null;
}

export interface Outline {
  title: string | null;
  warnings: string[];
  height: number;
  width: number;
  givenKeys: string[];
  /** An example of each kind of clue. */
  clueKeys: string[];
  hasNumbers: boolean;
  switchedOn: string[];
  genre: { name: string; rules: string } | null;
  graph: Problem | null;
  view: View;
}

export interface Reading {
  position: number;
  count: number;
  isCounted: boolean;
  line: number;
  /** Whether the puzzle is written in the puzzle language. */
  isScript: boolean;
  puzzle: Outline | null;
  fault: Fault | null;
}

export interface Clue {
  name: string;
  line: number | null;
}

export interface Verdict {
  status: "unique" | "multiple" | "none" | "optimal" | "solved";
  detail: string;
  views: View[];
  clues: Clue[];
  /** Whether the candidates, the conflict or the optimum is there too. */
  isComplete: boolean;
}

export interface Step {
  technique: string;
  text: string;
  rating: number;
  place: [number, number][];
  remove: [number, number][];
  /** Each variable that it changes, and what that is left with. */
  changes: [number, number[]][];
}

export interface Explanation {
  start: number[][];
  steps: Step[];
  rating: number;
  difficulty: string;
}

export type Edit =
  | { action: "given" | "clue" | "clueBetween"; entry: string }
  | { action: "erase" | "removeRule" | "region" }
  | { action: "rule"; tool: string; clue: string };

export type Move =
  | { kind: "revise"; arc: number }
  | { kind: "advance" | "finish" | "backtrack" }
  | { kind: "split"; variable: number; values: number[] };

export interface Arc {
  name: string;
  variable: number;
  other: number | null;
  constraint: number;
}

export interface Lesson {
  standing: "open" | "consistent" | "solved" | "failed";
  waiting: number;
  arcs: (Arc & { id: number; rule: string })[];
  open: { variable: number; name: string; values: [number, string][] }[];
  splits: { variable: number; name: string; kept: string; later: string | null }[];
  /** Of the latest move: how many arcs it revised, what that removed in words, and the last revision. */
  revised: number;
  removed: string;
  last: (Arc & { removed: number[]; supports: [string, string | null][] }) | null;
  domains: number[][];
  view: View;
}

export interface Tool {
  label: string;
  group: string;
  isSwitch: boolean;
  clue: { name: string; example: string } | null;
  icon: Picture | null;
}

export interface Catalogue {
  tools: Tool[];
  /** The names that each setting can take. */
  settings: Record<string, string[]>;
}

export type Target = "puzzle" | "svg" | "solution" | "iss" | "fpuzzles" | "line";

interface Question<Fields, Answer, SoFar = never> {
  fields: Fields;
  answer: Answer;
  soFar: SoFar;
}

type About<Fields = {}> = Fields & { source: Source; seconds?: number };

export interface Questions {
  catalogue: Question<{}, Catalogue>;
  open: Question<{ file: Uint8Array }, string>;
  /** The worker answers this itself, with the replay page's code. */
  layOut: Question<{ problem: Problem }, GraphLayout>;
  read: Question<About, Reading>;
  solve: Question<About, Verdict, Verdict>;
  spare: Question<About, { view: View; clues: Clue[] }>;
  /** An estimate may come first, as logarithms: its least, itself and its most. */
  count: Question<About<{ limit?: number }>, { count: string; isComplete: boolean }, { log10: number[] }>;
  edit: Question<About<Edit & { cells: readonly Place[] }>, Source>;
  generate: Question<About<{ difficulty: string; symmetry: string; seed: number; keepsGivens: boolean }>, Source>;
  explain: Question<About, Explanation>;
  step: Question<About<{ domains: number[][]; step: Step | undefined }>, View>;
  byHand: Question<About<{ moves: Move[]; cells: readonly Place[] }>, Lesson>;
  replay: Question<About<{ title: string; level?: string; algorithm?: string; search: string }>, string>;
  write: Question<About<{ to: Target }>, string>;
}

export interface Progress {
  work: number;
  /** There are at least this many. */
  solutions: string;
  /** The part of the variables whose candidates are known. */
  settled: number | null;
}

/** From a worker. Any number of the first two come before one of the others. */
export type Message = { progress: Progress } | { soFar: unknown } | { answer: unknown } | { refusal: Fault } | { crash: string };
