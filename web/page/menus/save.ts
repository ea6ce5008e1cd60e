// Where puzzles go: files, links and other programs.

import { byId, download, find, onClick } from "../dom";
import { complain, notify } from "../notice";
import type { Target } from "../protocol";
import { Channel } from "../solver/channel";
import { fragmentOf } from "../text/link";
import type { Workspace } from "../workspace";

/** A page that is not on https has no clipboard, so there the text is shown to be copied by hand. */
async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`The ${what} is copied.`);
  } catch {
    const field = find("#copy-text", HTMLInputElement);
    field.value = text;
    find("#copy-dialog", HTMLDialogElement).showModal();
    field.select();
  }
}

export function showSaveMenu(workspace: Workspace): void {
  const channel = new Channel();
  const fileName = (): string => (workspace.puzzle?.title ?? "").replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "puzzle";

  /** It does not wait behind a search for a solution. */
  function write(to: Target): Promise<string> {
    channel.cancel();
    return channel.ask("write", { source: workspace.source, to });
  }

  /** What is in the language, or cannot be read, is saved as it stands. So is a text of several puzzles. */
  async function saveText(): Promise<void> {
    const { reading, source } = workspace, isConverted = reading?.puzzle && !reading.isScript && reading.count === 1;
    const extension = isConverted || reading?.isScript ? "puzzle" : "txt";
    download(`${fileName()}.${extension}`, "text/plain", isConverted ? await write("puzzle") : source.text);
  }

  async function share(): Promise<void> {
    history.replaceState(null, "", await fragmentOf(workspace.source));
    await copy(location.href, "link");
  }

  const actions: Record<string, () => Promise<void>> = {
    "save-text": saveText,
    "save-svg": async () => download(`${fileName()}.svg`, "image/svg+xml", await write("svg")),
    async "save-solution"() {
      notify("The download starts once a solution is found.");
      download(`${fileName()}-solution.svg`, "image/svg+xml", await write("solution"));
    },
    "copy-fpuzzles": async () => copy(await write("fpuzzles"), "f-puzzles link"),
    "copy-iss": async () => copy(await write("iss"), "ISS string"),
    "copy-line": async () => copy(await write("line"), "line"),
    share,
  };
  for (const [id, act] of Object.entries(actions)) {
    onClick(id, () => {
      byId("save-menu").hidePopover();
      act().catch(complain);
    });
  }
  onClick("convert", () => write("puzzle").then((text) => workspace.editor.set({ text, position: 0, options: {} }), complain));
  workspace.on({
    changed() {
      channel.cancel();
      // The address no longer says what the text does, and a reload would go by the address.
      if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    },
  });
}
