// The panel for setting: keys, and rules for the selection.

import { button, byId, drawing, find, make, onClick } from "../dom";
import { notify } from "../notice";
import type { Edit, Outline, Tool } from "../protocol";
import { type Context, type Panel, valueOf } from "./panel";
import { Typing } from "./typing";

/** The keys that the puzzle's clues are written with. */
function clueSymbols(examples: string[]): string[] {
  const written = examples.join("").replaceAll(">", "^v<>").replace(/\d/g, "");
  return [...new Set([...(/\d/.test(examples.join("")) ? "1234567890" : ""), ...written])];
}

export function setPanel({ workspace, stage: { selection }, catalogue }: Context): Panel {
  const typing = new Typing(workspace), sheet = byId("sheet"), dialog = find("#clue-dialog", HTMLDialogElement);
  /** The last that could be read, since keys come faster than texts are read. */
  let puzzle: Outline | undefined;

  /** After a click the keys still go to the picture. */
  function act(edit: Edit): void {
    void workspace.edit(selection.places, [edit]);
    sheet.focus({ preventScroll: true });
  }

  function use({ label, clue, isSwitch }: Tool): void {
    if (!isSwitch && selection.places.length === 0) return notify(`Select the cells first, and then pick ${label}.`);
    if (!clue) return act({ action: "rule", tool: label, clue: "" });
    const field = find("#rule-clue", HTMLInputElement);
    byId("rule-name").textContent = label;
    byId("rule-clue-name").textContent = clue.name;
    Object.assign(field, { value: "", placeholder: clue.example });
    dialog.returnValue = "";
    dialog.onclose = () => dialog.returnValue === "add" && act({ action: "rule", tool: label, clue: field.value });
    dialog.showModal();
  }

  const buttons = new Map(catalogue.tools.map((tool) => [tool, button(make("span", {}, tool.label), () => use(tool))]));
  for (const group of new Set(catalogue.tools.map((tool) => tool.group))) {
    const own = [...buttons].filter(([tool]) => tool.group === group);
    for (const [{ icon }, element] of own) element.prepend(...(icon ? [drawing(icon)] : []));
    byId("rules").append(make("h3", {}, group), make("div", { className: own[0][0].icon ? "tools" : "chips" }, ...own.map((pair) => pair[1])));
  }

  function showKeys(own: Outline): void {
    const { givenKeys, clueKeys } = own;
    const give = (entry: string): void => {
      const isBeside = selection.places.length > 0 && !selection.places.some((place) => selection.isInside(place));
      act({ action: isBeside && clueKeys.length > 0 ? "clue" : "given", entry });
    };
    const keys = givenKeys.length > 0
      ? givenKeys.map((entry) => button(entry, () => give(entry)))
      : clueSymbols(clueKeys).map((key) => button(key, () => void typing.press(key, selection.places, own)));
    if (byId("keys").textContent !== keys.map((key) => key.textContent).join("")) byId("keys").replaceChildren(...keys);
    find("#clue-entry", HTMLInputElement).placeholder = [...new Set(clueKeys)].join("  ");
    byId("clue-form").hidden = clueKeys.length === 0;
    byId("rules").hidden = !own.hasNumbers;
    byId("on-grid").hidden = own.height === 0;
    byId("no-grid").hidden = own.height > 0;
    for (const [{ label, isSwitch }, element] of buttons) if (isSwitch) element.ariaPressed = String(own.switchedOn.includes(label));
  }

  sheet.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    // Some keyboards make a backslash with Control and Alt together.
    if (!puzzle || selection.places.length === 0 || metaKey || (ctrlKey && !altKey)) return;
    if (["Backspace", "Delete", "."].includes(key)) act({ action: "erase" });
    else if ([...key].length === 1 && key !== " ") void typing.press(key, selection.places, puzzle);
    else return;
    event.preventDefault();
  });
  onClick("erase", () => act({ action: "erase" }));
  onClick("remove-rule", () => act({ action: "removeRule" }));
  onClick("make-region", () => act({ action: "region" }));
  onClick("add-to-selection", () => (byId("add-to-selection").ariaPressed = String((selection.isAdding = !selection.isAdding))));
  onClick("clue-between", () => act({ action: "clueBetween", entry: valueOf("clue-entry") }));
  onClick("rule-cancel", () => dialog.close());
  byId("clue-form").addEventListener("submit", (event) => {
    event.preventDefault();
    act({ action: "clue", entry: valueOf("clue-entry") });
  });
  const take = (): void => {
    puzzle = workspace.puzzle ?? puzzle;
    if (puzzle) showKeys(puzzle);
  };
  workspace.on({ read: take });
  return { enter: take };
}
