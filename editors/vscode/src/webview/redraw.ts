// Replaces the page's content without disturbing whoever is using it.
//
// A redraw makes every element anew. Done carelessly, that loses a click whose
// button went down on the old element, the keyboard's focus, and how far each
// table has been scrolled.

/** Settles when the mouse's button, if it is down, has come up and clicked. */
let release: Promise<void> | undefined;

/** The events that end a press. Only the first comes when all goes normally. */
const PRESS_ENDINGS = ["pointerup", "pointercancel", "contextmenu", "dragend"];

window.addEventListener("pointerdown", () => {
  release ??= pressEnded().then(() => {
    release = undefined;
  });
});

function pressEnded(): Promise<void> {
  return new Promise((resolve) => {
    const listening = new AbortController();
    const { signal } = listening;
    function end(): void {
      listening.abort();
      // The click comes right after `pointerup`, and so before any timer.
      setTimeout(resolve);
    }

    for (const type of PRESS_ENDINGS) {
      window.addEventListener(type, end, { signal });
    }
    // The page may not be told of a button that comes up outside it.
    window.addEventListener("pointermove", ({ buttons }) => buttons === 0 && end(), {
      signal,
    });
  });
}

/** Waits until no click is under way. */
export async function clickFinished(): Promise<void> {
  await release;
}

/** Redraws, and gives the new elements the focus and scrolling of the old. */
export function keepingPlace(redraw: () => void): void {
  const focused = document.activeElement;
  const scrolling = new Map(
    scrollers().map((node) => [node.dataset.scrolls, [node.scrollLeft, node.scrollTop]]),
  );
  redraw();

  for (const node of scrollers()) {
    const [left, top] = scrolling.get(node.dataset.scrolls) ?? [];
    node.scrollTo({ left, top });
  }
  if (focused instanceof HTMLButtonElement && !focused.isConnected) {
    const buttons = [...document.querySelectorAll("button")];
    const successor = buttons.find((candidate) => candidate.title === focused.title);
    successor?.focus({ preventScroll: true });
  }
}

function scrollers(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>("[data-scrolls]")];
}
