// The Live Context page: the result, the types at the cursor, and the variables
// at the selected instance of the nearest hole.
//
// The frame of the page, with its two input boxes, is built once, so that typing
// in them is never interrupted. Everything else is drawn afresh from each
// inspection that the extension posts.

import type { Inspection } from "../protocol";
import { element, input, keepingFocus, section, setChildren } from "./dom";
import { listen, savedWatches, setWatches } from "./host";
import {
  holeSection,
  instancesSection,
  resultSection,
  typesSection,
  variableLines,
  watchLine,
} from "./sections";

const searchBox = input("Search names and values");
const watchBox = input("Add a watch expression");

// The containers that `draw` fills.
const summary = element("div", "");
const variables = element("div", "variables");
const watches = element("div", "watches");
const instances = element("div", "");

const scopeSection = section("In scope", null, searchBox, variables);
const watchSection = section("Watch", null, watches, watchBox);
const panel = element("main", "", summary, scopeSection, watchSection, instances);

/** Stands in for the panel while there is nothing to inspect. */
const welcome = element(
  "p",
  "faint",
  "Open a .hz file to see its result, and the values at its holes.",
);

/** The latest inspection, kept so that a search can draw it again. */
let inspection: Inspection | null = null;

function draw(): void {
  welcome.hidden = inspection !== null;
  panel.hidden = inspection === null;
  if (!inspection) {
    return;
  }

  const { hole } = inspection;
  const query = searchBox.value.trim();
  scopeSection.hidden = !hole;
  setChildren(
    summary,
    resultSection(inspection),
    typesSection(inspection),
    hole && holeSection(hole),
  );
  setChildren(variables, ...variableLines(hole?.variables ?? [], query));
  setChildren(watches, ...inspection.watches.map(watchLine));
  setChildren(instances, hole && instancesSection(hole, query));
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
listen((latest) => {
  inspection = latest;
  keepingFocus(draw);
});

document.body.append(welcome, panel);
draw();
// Sending the saved watches is also what brings the first inspection.
setWatches(savedWatches());
