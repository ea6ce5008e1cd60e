// Around the text box: undo, which of its puzzles is shown, and how it is read.

import { byId, enable, find, onClick } from "./dom";
import type { Reading } from "./protocol";
import type { Workspace } from "./workspace";

export function showTextControls(workspace: Workspace): void {
  const { editor } = workspace, form = find("#options", HTMLFormElement);
  const fields = [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]")];
  let position = 0;

  function showReading({ count, isCounted, isScript, puzzle, fault, line, ...reading }: Reading): void {
    if (reading.position !== position) editor.showLine(line);
    position = reading.position;
    byId("pager").hidden = count < 2;
    byId("page").textContent = `${position + 1} of ${count.toLocaleString("en")}${isCounted ? "" : "+"}`;
    enable("previous", position > 0);
    enable("next", position + 1 < count || !isCounted);
    byId("convert").hidden = isScript || !puzzle;
    byId("genre").hidden = !puzzle?.genre;
    byId("genre-name").textContent = puzzle?.genre?.name ?? "";
    byId("genre-rules").textContent = puzzle?.genre?.rules ?? "";
    for (const field of fields) field.value = workspace.source.options[field.name] ?? "";
    byId("options-in-use").textContent = Object.entries(workspace.source.options).map(([name, value]) => `--${name} ${value}`).join(" ");
    if (fields.some(({ name }) => fault?.message.includes(`--${name}`))) find("#reading", HTMLDetailsElement).open = true;
  }

  workspace.on({
    read: showReading,
    changed() {
      enable("undo", editor.canUndo);
      enable("redo", editor.canRedo);
    },
  });
  onClick("undo", () => editor.undo());
  onClick("redo", () => editor.redo());
  onClick("previous", () => editor.set({ ...workspace.source, position: position - 1 }));
  onClick("next", () => editor.set({ ...workspace.source, position: position + 1 }));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", () => {
    const options = Object.fromEntries(fields.filter((own) => own.value).map((own) => [own.name, own.value]));
    editor.set({ ...workspace.source, options });
  });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase(), isInField = event.target instanceof Element && event.target.closest("input, #editor");
    if (!(event.ctrlKey || event.metaKey) || isInField || !["z", "y"].includes(key)) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) editor.redo();
    else editor.undo();
  });
}
