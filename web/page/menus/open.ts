// Where puzzles come from: the gallery, files, links and earlier drafts.

import { button, byId, drawing, find, make, onClick } from "../dom";
import { complain } from "../notice";
import type { Source } from "../protocol";
import { Channel } from "../solver/channel";
import { earlierDrafts } from "../text/drafts";
import { sourceOf } from "../text/link";
import type { Workspace } from "../workspace";

/** As on the command line, these extensions settle the format. */
const FORMATS: Record<string, string> = { puzzle: "puzzle", fzn: "flatzinc" };
const LARGEST_FILE = 64 << 20, LONGEST_WITH_THUMBNAIL = 20_000;

const plain = (text: string): Source => ({ text, position: 0, options: {} });

export function showOpenMenu(workspace: Workspace): void {
  const dialog = find("#open-dialog", HTMLDialogElement), picker = find("#file", HTMLInputElement);
  const [files, thumbnails] = [new Channel(), new Channel()];

  function card(name: string, source: Source): HTMLElement {
    const frame = make("span", { className: "thumbnail" });
    const element = button(frame, () => (dialog.close(), workspace.editor.set(source, true)), { className: "card" });
    element.append(make("span", {}, name));
    element.title = /^# (.*)/.exec(source.text)?.[1] ?? "";
    frame.append(make("code", {}, source.text.replace(/^#.*\n/gm, "").slice(0, 200)));
    if (source.text.length > LONGEST_WITH_THUMBNAIL) return element;
    // Where there is no picture, the text stays in its place.
    thumbnails.ask("read", { source }).then(({ puzzle }) => puzzle?.view.picture && frame.replaceChildren(drawing(puzzle.view.picture)), () => {});
    return element;
  }

  async function openFile(file: File | undefined): Promise<void> {
    if (!file) return;
    dialog.close();
    if (file.size > LARGEST_FILE) throw new Error(`${file.name} is over ${LARGEST_FILE >> 20} MiB, which is too large for this page`);
    const from = FORMATS[file.name.split(".").pop() ?? ""];
    workspace.open(await files.ask("open", { file: new Uint8Array(await file.arrayBuffer()) }), from ? { from } : {});
  }

  onClick("open", () => {
    const drafts = earlierDrafts(), when = (time: number): string => new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    byId("drafts").replaceChildren(...drafts.map(({ source, time }) => card(when(time), source)));
    byId("drafts-section").hidden = drafts.length === 0;
    for (const folder of ["genres", "puzzles"] as const) {
      if (byId(folder).childElementCount === 0) byId(folder).append(...EXAMPLES[folder].map(({ name, text }) => card(name.replaceAll("-", " "), plain(text))));
    }
    dialog.showModal();
  });
  byId("blanks").append(...[4, 6, 9, 16].map((side) => button(`${side}×${side}`, () => (dialog.close(), workspace.open(`sudoku ${side}\n`)))));
  onClick("pick-file", () => picker.click());
  picker.addEventListener("change", () => openFile(picker.files?.[0]).catch(complain).finally(() => (picker.value = "")));

  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const dropped = event.dataTransfer!.files;
    if (dropped.length > 1) complain("drop one file at a time");
    else openFile(dropped[0]).catch(complain);
  });
  addEventListener("paste", ({ target, clipboardData, defaultPrevented }) => {
    const text = clipboardData?.getData("text"), isInField = target instanceof Element && target.closest("input, #editor");
    if (text && !isInField && !defaultPrevented) workspace.open(text);
  });
  addEventListener("hashchange", () => openLink(workspace));
}

/** Opens what the page's address holds, and returns whether it held anything. */
export async function openLink(workspace: Workspace): Promise<boolean> {
  const { hash } = location, source = await sourceOf(hash).catch(complain);
  if (!source) return false;
  workspace.editor.set(source, true);
  history.replaceState(null, "", hash);
  return true;
}
