// Keeps what was typed. Each tab has its own text, and the browser keeps the latest drafts of all tabs.

import type { Source } from "../protocol";

const [CURRENT, DRAFTS] = ["arcwise.current", "arcwise.drafts"];
/** So that all of them fit the few megabytes that a browser allows. A longer text is kept only by its tab. */
const MOST_DRAFTS = 20, LONGEST_DRAFT = 100_000;

export interface Draft {
  id: number;
  source: Source;
  /** In milliseconds since 1970. */
  time: number;
}

/** A browser may refuse storage altogether. */
function stored(storage: () => Storage, key: string): unknown {
  try {
    return JSON.parse(storage().getItem(key) ?? "null");
  } catch {
    return null;
  }
}

function isDraft(own: unknown): own is Draft {
  return typeof (own as Draft | null)?.source?.text === "string";
}

/** The latest first. */
export function earlierDrafts(): Draft[] {
  const all = stored(() => localStorage, DRAFTS);
  return Array.isArray(all) ? all.filter(isDraft) : [];
}

const current = [stored(() => sessionStorage, CURRENT)].find(isDraft);
let id = current?.id ?? Math.random();

export function lastSource(): Source | undefined {
  return (current ?? earlierDrafts()[0])?.source;
}

/** A text that was only opened takes no place among the drafts, and leaves the one before it there. It fails if there is no room. */
export function keep(source: Source, isOpened: boolean): boolean {
  id = isOpened ? Math.random() : id;
  const draft: Draft = { id, source, time: Date.now() };
  try {
    // If the new text does not fit, a reload must not bring back an old one as if it were that.
    sessionStorage.removeItem(CURRENT);
    sessionStorage.setItem(CURRENT, JSON.stringify(draft));
    if (isOpened || source.text.trim() === "" || source.text.length > LONGEST_DRAFT) return true;
    const others = earlierDrafts().filter((own) => own.id !== id && own.source.text !== source.text);
    localStorage.setItem(DRAFTS, JSON.stringify([draft, ...others].slice(0, MOST_DRAFTS)));
    return true;
  } catch {
    return false;
  }
}
