// The text box. It keeps the history, for edits on the picture too.

import { defaultKeymap, history, historyKeymap, invertedEffects, isolateHistory, redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import { type Diagnostic, diagnosticCount, setDiagnostics } from "@codemirror/lint";
import { Annotation, StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Clue, Fault, Source } from "../protocol";
import { highlighting } from "./highlighting";

type Settings = Omit<Source, "text">;

const setSettings = StateEffect.define<Settings>();
const settings = StateField.define<Settings>({
  create: () => ({ position: 0, options: {} }),
  update: (old, { effects }) => effects.find((effect) => effect.is(setSettings))?.value ?? old,
});
/** An undo that brings a text back also brings back how it was read. */
const undoableSettings = invertedEffects.of(({ effects, startState }) =>
  effects.some((effect) => effect.is(setSettings)) ? [setSettings.of(startState.field(settings))] : [],
);
const opening = Annotation.define<boolean>();

export interface EditorEvents {
  /** `isOpened` tells a text that was opened from one that was changed. */
  changed(isOpened: boolean): void;
  /** Returns whether it took the text, which is then not pasted. */
  pasted(text: string, line: string): boolean;
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, { text, position, options }: Source, events: EditorEvents) {
    const extensions = [
      settings.init(() => ({ position, options })),
      undoableSettings,
      history(),
      lineNumbers(),
      highlighting,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder("Paste a link, a grid or a .puzzle file, or drop one here."),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The puzzle's text" }),
      EditorView.domEventHandlers({
        // The page opens a dropped file, whatever its encoding.
        drop: (event) => Boolean(event.dataTransfer?.files.length),
        paste: (event, { state }) => events.pasted(event.clipboardData?.getData("text") ?? "", state.doc.lineAt(state.selection.main.head).text),
      }),
      EditorView.updateListener.of(({ docChanged, startState, state, transactions }) => {
        const isOpened = transactions.some((own) => own.annotation(opening));
        if (docChanged || startState.field(settings) !== state.field(settings)) events.changed(isOpened);
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get source(): Source {
    return { text: this.view.state.doc.toString(), ...this.view.state.field(settings) };
  }

  /** One step of the history. Only the part that differs is replaced, so the cursor and the scroll stay. */
  set({ text, position, options }: Source, isOpened = false): void {
    const { doc } = this.view.state;
    const [old, next] = [doc.toString(), this.view.state.toText(text).toString()];
    const most = Math.min(old.length, next.length);
    let [start, end] = [0, 0];
    while (start < most && old[start] === next[start]) start++;
    while (start + end < most && old[old.length - 1 - end] === next[next.length - 1 - end]) end++;
    const shown = isOpened ? 0 : next.length - end;
    this.view.dispatch({
      changes: { from: start, to: old.length - end, insert: next.slice(start, next.length - end) },
      effects: setSettings.of({ position, options }),
      annotations: [isolateHistory.of("full"), opening.of(isOpened)],
      ...(isOpened && { selection: { anchor: 0 } }),
    });
    this.scrollTo(shown);
  }

  /** Scrolls the box alone. On a phone, the page must stay with the picture. */
  private scrollTo(offset: number): void {
    const { scrollDOM: box } = this.view, { top, bottom } = this.view.lineBlockAt(offset);
    if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) box.scrollTop = top - box.clientHeight / 2;
  }

  showLine(number: number): void {
    this.scrollTo(this.rangeOf({ line: number, start: 0, end: 0 }).from);
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0;
  }

  private rangeOf({ line: number, start, end }: NonNullable<Fault["place"]>): { from: number; to: number } {
    const { doc } = this.view.state, line = doc.line(Math.max(1, Math.min(doc.lines, number))), points = [...line.text];
    const offset = (count: number): number => line.from + points.slice(0, count).join("").length;
    return { from: offset(start), to: offset(end) };
  }

  select(place: NonNullable<Fault["place"]>): void {
    const { from, to } = this.rangeOf(place);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** Underlines an error, or the rules that are in conflict. */
  mark(fault: Fault | null, blamed: Clue[] = []): void {
    const marks: Diagnostic[] = blamed.flatMap(({ line, name }) =>
      line ? [{ ...this.rangeOf({ line, start: 0, end: Infinity }), severity: "warning", message: `In conflict: ${name}` }] : [],
    );
    if (fault?.place) marks.push({ ...this.rangeOf(fault.place), severity: "error", message: [fault.message, fault.hint].filter(Boolean).join("; ") });
    if (marks.length + diagnosticCount(this.view.state) > 0) this.view.dispatch(setDiagnostics(this.view.state, marks));
  }
}
