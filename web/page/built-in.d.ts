// What the build fills in.

declare const MODULE_FILE: string;
declare const WORKER_FILE: string;

/** The files of examples/. */
declare const EXAMPLES: Record<"puzzles" | "genres", { name: string; text: string }[]>;
