// Puts the page together.

import { byId, find } from "./dom";
import { openLink, showOpenMenu } from "./menus/open";
import { showSaveMenu } from "./menus/save";
import { complain } from "./notice";
import { byHandPanel } from "./panels/by-hand";
import { checkPanel } from "./panels/check";
import { explainPanel } from "./panels/explain";
import { generatePanel } from "./panels/generate";
import { addOptions, showTabs } from "./panels/panel";
import { replayPanel } from "./panels/replay";
import { setPanel } from "./panels/set";
import { Stage } from "./picture/stage";
import { Channel } from "./solver/channel";
import { showStatus } from "./status";
import { showTextControls } from "./text-controls";
import { lastSource } from "./text/drafts";
import { Workspace } from "./workspace";

const WELCOME = "five-rules";

const welcome = EXAMPLES.puzzles.find(({ name }) => name === WELCOME)?.text ?? "";
const workspace = new Workspace(lastSource() ?? { text: welcome, position: 0, options: {} });
const stage = new Stage(workspace);
showStatus(workspace);
showTextControls(workspace);
showOpenMenu(workspace);
showSaveMenu(workspace);

async function showPanels(): Promise<void> {
  const catalogue = await new Channel().ask("catalogue", {}), context = { workspace, stage, catalogue };
  for (const name of ["from", "alphabet", "iss-lines"]) {
    const field = find(`#options [name=${name}]`, HTMLSelectElement);
    addOptions(field, catalogue.settings[name]);
    field.value = workspace.source.options[name] ?? "";
  }
  showTabs(context, {
    set: setPanel(context),
    check: checkPanel(context),
    explain: explainPanel(context),
    generate: generatePanel(context),
    "by-hand": byHandPanel(context),
    replay: replayPanel(context),
  });
  byId("panels").ariaBusy = "false";
}

void openLink(workspace).then((isOpened) => (isOpened ? undefined : workspace.refresh()));
showPanels().catch(complain);
