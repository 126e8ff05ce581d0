// Tells when VS Code has no put-off work left.
//
// VS Code does much on short timers, with no sign on the screen. For one, it asks
// for code actions 250 ms after the cursor moves or the diagnostics change. That
// request cancels one that the user has under way, so that no menu opens, or
// disposes of the actions in a menu that is open. A page therefore keeps a set of
// its short timers, and a scene can wait until the set is empty.

/**
 * The longest timer that counts as put-off work. The longer ones are time-outs
 * and keep-alives, of which some are always pending.
 */
const LONGEST_DELAY_MILLISECONDS = 500;

/** Makes a page track its timers. This must come before it loads anything. */
export async function trackTimers(page) {
  await page.addInitScript(wrapTimers, LONGEST_DELAY_MILLISECONDS);
}

/** Waits until a page has no short timer pending. */
export async function timersDone(page) {
  await page.waitForFunction(() => window.pendingTimers.size === 0);
}

/** Runs in the page, and keeps the ids of its short timers in `pendingTimers`. */
function wrapTimers(longestDelay) {
  const { setTimeout, clearTimeout } = window;
  const pending = new Set();
  window.pendingTimers = pending;

  window.setTimeout = (callback, delay = 0, ...args) => {
    const id = setTimeout(() => {
      pending.delete(id);
      callback(...args);
    }, delay);
    if (delay <= longestDelay) {
      pending.add(id);
    }
    return id;
  };
  window.clearTimeout = (id) => {
    pending.delete(id);
    clearTimeout(id);
  };
}
