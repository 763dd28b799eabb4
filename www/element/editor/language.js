// Highlighting and completion. The words come from the parser's own vocabulary.

import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { keymap } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";

/** @import { CompletionContext } from "@codemirror/autocomplete" */
/** @import { StringStream } from "@codemirror/language" */
/** @import { EditorView } from "@codemirror/view" */
/** @import { Context } from "../state.js" */

const NAME = /^[\p{L}_][\p{L}\p{N}_]*/u;
const STATEMENT = /^(m(in|ax)(imi[sz]e)?\b(?!\(.*[<>=≤≥])|subject\s+to\b|such\s+that\b|s\.t\.?|(st|var|param|let)\b)/i;
/** One letter is most often a whole variable, so completion waits for a second. */
const SHORTEST_PREFIX = 2;

/** @param {StringStream} stream */
function token(stream) {
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return "comment";
  const opens =
    stream.column() === stream.indentation() || /; ?$/.test(stream.string.slice(stream.pos - 2, stream.pos));
  if ((opens && stream.match(STATEMENT)) || stream.match(/^(in\b|∈)/)) return "keyword";
  if (stream.match(/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return "number";
  if (stream.match(/^[<>=≤≥⩽⩾]+/)) return "operator";
  if (!stream.match(NAME)) {
    stream.next();
    return null;
  }
  if (stream.match(/^[\p{L}\p{N}_ ]*:/u, false)) return "labelName";
  return stream.current().length > 1 && stream.peek() === "(" ? "macroName" : null;
}

const language = StreamLanguage.define({ token, languageData: { commentTokens: { line: "#" } } });

const colours = tagHighlighter([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.operator, class: "token-relation" },
  { tag: tags.labelName, class: "token-name" },
  { tag: tags.macroName, class: "token-function" },
]);

/** @param {EditorView} view */
const acceptFirst = (view) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

/** @param {Context["store"]} store */
export function modelLanguage(store) {
  /** @param {CompletionContext} context */
  function complete(context) {
    const { core, reading } = store.state;
    const word = context.matchBefore(/[A-Za-z_\u0370-\u03ff][\w\u0370-\u03ff]*/);
    const typed = word?.text ?? "";
    if (!core || context.matchBefore(/#.*/) || (!context.explicit && typed.length < SHORTEST_PREFIX)) return null;
    const words = [...(reading?.names ?? []), ...core.vocabulary()];
    // A half-typed word is itself a variable of the model by now.
    const options = words
      .filter(({ label }) => label !== typed && label.toLowerCase().startsWith(typed.toLowerCase()))
      .map(({ label, detail, info }) => ({ label, detail, info: info || undefined }));
    return { from: word?.from ?? context.pos, options };
  }
  return [
    language,
    syntaxHighlighting(colours),
    // Nothing is chosen at first, so that Enter after a finished word starts a new line.
    autocompletion({ override: [complete], icons: false, selectOnOpen: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run: acceptFirst }]),
  ];
}
