// The Live Context page: the result, and what happened at the cursor. Near a
// hole, that is seen from the hole's selected instance. Elsewhere it is seen
// from the selected call of the function around the cursor.
//
// The frame of the page, with its two input boxes, is built once, so that typing
// in them is never interrupted. Everything else is drawn afresh from each snapshot
// that the extension posts. It is drawn out of sight and then put in place whole,
// since open values have to be fetched first.

import type { Snapshot } from "../messages";
import {
  callsSection,
  moveButtons,
  revealSelectedCall,
  stackSection,
} from "./callSections";
import { element, input, section, setChildren } from "./dom";
import { holeSection, instancesSection } from "./holeSections";
import { listen, reportFocus, savedWatches, setShownVersion, setWatches } from "./host";
import { clickFinished, keepingPlace } from "./redraw";
import { cursorSection, resultSection, variableLines, watchLine } from "./valueSections";
import { onToggle } from "./valueTree";

/** Up to this many variables are taken in at a glance, and need no search box. */
const FEW_VARIABLES = 12;

const searchBox = input("Search names and values");
const watchBox = input("Add a watch expression");

// The containers that `draw` fills.
const summary = element("div", "");
const variables = element("div", "variables");
const watches = element("div", "watches");
const history = element("div", "");

const scopeSection = section("In scope", null, searchBox, variables);
const watchSection = section("Watch", null, watches, watchBox);
const panel = element(
  "main",
  "",
  moveButtons(),
  summary,
  scopeSection,
  watchSection,
  history,
);

/** Stands in for the panel while there is nothing to inspect. */
const welcome = element(
  "p",
  "faint",
  "Open a .hz file to see its result, and the values at the cursor.",
);

/** The latest snapshot, kept so that a search or an opened value can draw it again. */
let snapshot: Snapshot | null = null;

/** Counts the drawings, so that a slow one cannot replace a newer one. */
let drawingCount = 0;

async function draw(): Promise<void> {
  drawingCount += 1;
  const thisDrawing = drawingCount;
  const putInPlace = snapshot && (await prepare(snapshot));
  await clickFinished();
  if (thisDrawing !== drawingCount) {
    return;
  }

  welcome.hidden = putInPlace !== null;
  panel.hidden = putInPlace === null;
  if (putInPlace) {
    keepingPlace(putInPlace);
    revealSelectedCall();
  }
}

/** Makes a snapshot's elements, and gives the function that puts them in the page. */
async function prepare({ inspection, calls }: Snapshot): Promise<() => void> {
  // A hole that is elsewhere is shown only if the server has nothing on calls.
  const hole = inspection.isHoleNear || !calls ? inspection.hole : null;
  const called = calls?.function;
  const inScope = hole?.variables ?? calls?.variables ?? [];
  const isSearchable = hole !== null || inScope.length > FEW_VARIABLES;
  const query = isSearchable ? searchBox.value.trim() : "";

  const [result, cursor, variableRows, watchRows] = await Promise.all([
    resultSection(inspection),
    cursorSection(inspection, calls),
    variableLines(inScope, query),
    Promise.all(inspection.watches.map(watchLine)),
  ]);
  // The table of a hole's instances has all that one of its calls would.
  const table =
    (hole && instancesSection(hole, query)) ?? (called ? callsSection(called) : null);

  return () => {
    setShownVersion(inspection.version);
    scopeSection.hidden = !hole && inScope.length === 0;
    searchBox.hidden = !isSearchable;
    setChildren(summary, result, cursor, hole && holeSection(hole));
    setChildren(variables, ...variableRows);
    setChildren(watches, ...watchRows);
    setChildren(history, table, called ? stackSection(called) : null);
  };
}

/** Moves what has been typed into the list of watches, unless it is there already. */
function addWatch(): void {
  const expression = watchBox.value.trim();
  if (expression === "") {
    return;
  }
  const distinct = new Set([...savedWatches(), expression]);
  setWatches([...distinct]);
  watchBox.value = "";
}

searchBox.addEventListener("input", draw);
watchBox.addEventListener("keydown", (event) => {
  if (event.key === "Enter") {
    addWatch();
  }
});
window.addEventListener("focus", () => reportFocus(true));
window.addEventListener("blur", () => reportFocus(false));
onToggle(draw);
listen((latest) => {
  snapshot = latest;
  void draw();
});

panel.hidden = true;
document.body.append(welcome, panel);
// Sending the saved watches is also what brings the first snapshot.
setWatches(savedWatches());
