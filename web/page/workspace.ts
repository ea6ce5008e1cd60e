// The text, and what follows from it: every change is read and solved again.

import { byId } from "./dom";
import { complain, describeError, notify } from "./notice";
import type { Edit, Fault, Outline, Place, Progress, Reading, Source, Verdict } from "./protocol";
import { Cancelled, Channel, Refusal } from "./solver/channel";
import { keep } from "./text/drafts";
import { Editor } from "./text/editor";

/**
 * Most puzzles are done within a first try, in a worker that is never ended for it. The others get a worker of their own. While
 * changes come in a burst, that waits for the text to rest, so that typing does not start and end one at each key.
 */
const FIRST_TRY_SECONDS = 0.15, REST_MILLISECONDS = 400, PATIENCE_MILLISECONDS = 500;

export interface Events {
  /** All that was known of the old text is void. */
  changed: (isOpened: boolean) => void;
  read: (reading: Reading) => void;
  /** A better one follows, unless it is complete. */
  verdict: (verdict: Verdict) => void;
  /** The long search is on, with any news of it. */
  searching: (progress?: Progress) => void;
  /** The search has ended, perhaps before its answer. */
  ended: (fault?: Fault) => void;
}

export class Workspace {
  readonly editor: Editor;
  /** Of the present text, once it has been read. */
  reading: Reading | undefined;
  private readonly desk = new Channel();
  private readonly search = new Channel();
  private readonly listeners: Partial<Events>[] = [];
  private turn = 0;
  private lastRefresh = -Infinity;
  private edits: Promise<unknown> = Promise.resolve();
  private hasWarnedOfRoom = false;

  constructor(source: Source) {
    this.editor = new Editor(byId("editor"), source, {
      changed: (isOpened) => this.takeChange(isOpened),
      pasted: (text, line) => {
        const isLinkAmongRules = /^https?:\/\/\S+\s*$/.test(text) && this.reading?.isScript === true && !/[#"]/.test(line);
        if (isLinkAmongRules) this.open(text);
        return isLinkAmongRules;
      },
    });
  }

  get source(): Source {
    return this.editor.source;
  }

  get puzzle(): Outline | undefined {
    return this.reading?.puzzle ?? undefined;
  }

  on(listener: Partial<Events>): void {
    this.listeners.push(listener);
  }

  open(text: string, options: Source["options"] = {}): void {
    this.editor.set({ text, position: 0, options }, true);
  }

  /** Makes the first of some edits that the library accepts, after any that are under way. It gives that one's position. */
  edit(cells: readonly Place[], choices: Edit[] | (() => Edit[])): Promise<number> {
    const attempt = async (): Promise<number> => {
      const { source, turn } = this;
      let refusal: unknown;
      for (const [at, edit] of (Array.isArray(choices) ? choices : choices()).entries()) {
        try {
          const changed = await this.desk.ask("edit", { ...edit, cells, source });
          if (turn !== this.turn) throw new Cancelled();
          notify(this.reading?.isScript === false ? "The input is now .puzzle text. Undo brings it back." : "");
          if (changed.text !== source.text) this.editor.set(changed);
          return at;
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          refusal = error;
        }
      }
      throw refusal;
    };
    const outcome = this.edits.then(attempt);
    this.edits = outcome.catch(complain);
    return outcome.catch(() => -1);
  }

  stop(): void {
    this.turn++;
    this.search.cancel();
    this.tell((own) => own.ended?.({ status: "stopped", message: "The search was stopped", hint: null, place: null }));
  }

  private takeChange(isOpened: boolean): void {
    const isKept = keep(this.source, isOpened);
    if (!isKept && !this.hasWarnedOfRoom) notify("This browser will not keep the text over a reload. Save it as a file.", true);
    this.hasWarnedOfRoom = !isKept;
    this.tell((own) => own.changed?.(isOpened));
    void this.refresh();
  }

  async refresh(): Promise<void> {
    const turn = ++this.turn, { source } = this;
    const tell = (call: (listener: Partial<Events>) => void): void => {
      if (turn === this.turn) this.tell(call);
    };
    const show = (verdict: Verdict): void => tell((own) => own.verdict?.(verdict));
    const isInBurst = performance.now() - this.lastRefresh < REST_MILLISECONDS;
    this.lastRefresh = performance.now();
    this.reading = undefined;
    this.search.cancel();
    this.desk.cancel(PATIENCE_MILLISECONDS);
    try {
      const reading = await this.desk.ask("read", { source });
      if (turn !== this.turn) return;
      this.reading = reading;
      tell((own) => own.read?.(reading));
      if (reading.fault) throw new Refusal(reading.fault);
      const first = await this.desk.ask("solve", { source, seconds: FIRST_TRY_SECONDS }).catch(unlessStopped);
      if (first) show(first);
      if (!first?.isComplete) {
        if (isInBurst) await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
        if (turn !== this.turn) return;
        tell((own) => own.searching?.());
        const onProgress = (progress: Progress): void => tell((own) => own.searching?.(progress));
        // The long search starts afresh, so only an optimum's news is better than the first try's.
        const onSoFar = (verdict: Verdict): void => {
          if (!first || verdict.status === "solved") show(verdict);
        };
        show(await this.search.ask("solve", { source }, { onProgress, onSoFar }));
      }
      tell((own) => own.ended?.());
    } catch (error) {
      if (!(error instanceof Cancelled)) tell((own) => own.ended?.(faultOf(error)));
    }
  }

  private tell(call: (listener: Partial<Events>) => void): void {
    this.listeners.forEach(call);
  }
}

function unlessStopped(error: unknown): undefined {
  if (error instanceof Refusal && error.fault.status === "stopped") return undefined;
  throw error;
}

function faultOf(error: unknown): Fault {
  return error instanceof Refusal ? error.fault : { status: "error", message: describeError(error), hint: "your text is kept", place: null };
}
