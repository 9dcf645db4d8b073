// Asks the server questions, and shows why if it does not answer.

import { find } from "./dom.js";

const STOPPED =
  "lexgen does not answer. Start `lexgen play` again with the same --port, or copy your edits out of this page.";

/**
 * The last failure of each kind of question.
 * @type {Map<string, string>}
 */
const failures = new Map();

/**
 * @param {"file" | "tokens" | "details" | "scene" | "conversion"} kind
 * @param {object} [question]
 * @returns {Promise<unknown>} The answer, or null if there is none.
 */
export async function ask(kind, question) {
  const options = question && { method: "POST", body: JSON.stringify(question, wellFormed) };
  let answer = null;
  try {
    const response = await fetch(`api/${kind}`, options);
    for (const [other, failure] of failures) {
      if (failure === STOPPED) {
        failures.delete(other);
      }
    }
    if (response.ok) {
      answer = await response.json();
      failures.delete(kind);
    } else {
      failures.set(kind, await response.text());
    }
  } catch {
    failures.set(kind, STOPPED);
  }
  showFailures();
  return answer;
}

/**
 * Half of a surrogate pair is not text to the server, so it is sent as U+FFFD.
 * @param {string} _key
 * @param {unknown} value
 * @returns {unknown}
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}

/** @returns {void} */
function showFailures() {
  const banner = find("#failure", HTMLElement);
  const text = [...new Set(failures.values())].join(" ");
  banner.hidden = text === "";
  if (banner.textContent !== text) {
    banner.textContent = text;
  }
}

/**
 * Wraps `update` so that one runs at a time. Calls during a run lead to one more run after it.
 * `region` is marked as busy in the meantime.
 * @param {HTMLElement} region
 * @param {() => Promise<void>} update
 * @returns {() => Promise<void>}
 */
export function oneAtATime(region, update) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) {
      return;
    }
    isRunning = true;
    region.ariaBusy = "true";
    try {
      while (isWanted) {
        isWanted = false;
        await update();
      }
    } finally {
      isRunning = false;
      region.ariaBusy = "false";
    }
  };
}
