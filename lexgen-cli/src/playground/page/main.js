// Starts the page: its two views, its theme, and the file that it follows.

import { ConversionView } from "./conversion_view.js";
import { choose, chosen, find } from "./dom.js";
import { FollowedFile, readFile } from "./followed_file.js";
import { LexerView } from "./lexer_view.js";

const lexerView = new LexerView();
const conversionView = new ConversionView();

/** @returns {Promise<void>} */
function update() {
  return (chosen("view") === "lexer" ? lexerView : conversionView).update();
}

/** @returns {void} */
function showView() {
  sessionStorage.setItem("view", chosen("view"));
  const showsLexer = chosen("view") === "lexer";
  find("#lexer-view", HTMLElement).hidden = !showsLexer;
  find("#conversion-view", HTMLElement).hidden = showsLexer;
  void update();
}

/** @returns {void} */
function setUpTheme() {
  const theme = find("#theme", HTMLSelectElement);
  theme.value = localStorage.getItem("theme") ?? theme.value;
  document.documentElement.style.colorScheme = theme.value;
  theme.addEventListener("change", () => {
    document.documentElement.style.colorScheme = theme.value;
    localStorage.setItem("theme", theme.value);
  });
}

/**
 * @param {FileReport} file
 * @returns {void}
 */
function follow(file) {
  if (file.name !== null) {
    document.title = `${file.name} – lexgen playground`;
  }
  if (file.isAutomaton) {
    choose("view", "conversion");
    lexerView.rules.text = "%%\n[a-z]+  Word\n[ \\n]+  ;\n";
    new FollowedFile(file, {
      read: () => conversionView.automaton,
      write: (text) => (conversionView.automaton = text),
      update,
    });
  } else {
    new FollowedFile(file, {
      read: () => lexerView.rules.text,
      write: (text) => (lexerView.rules.text = text),
      update,
    });
  }
}

setUpTheme();
const file = await readFile();
if (file) {
  follow(file);
  choose("view", sessionStorage.getItem("view") ?? chosen("view"));
  find("#view", HTMLElement).addEventListener("change", showView);
  showView();
}
