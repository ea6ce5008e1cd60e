// Colours for the puzzle language.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const STATEMENT = /^(title|sudoku|latin|grid|values|givens|regions|var|hidden|enum|minimize|maximize|let|rule|genre|draw|layer|show|outside|clues?|usually)\b(?!\s*[(=])/i;

const TOKENS: [RegExp, string | null][] = [
  [/^#.*/, "comment"],
  [/^"([^"\\]|\\.)*"?/, "string"],
  [/^r\d+c\d+\b/i, "atom"],
  [/^(for|in|if|and|or|not)\b/i, "keyword"],
  [/^[a-z_]\w*(?=\()/i, "typeName"],
  [/^\d+(x\d+)?\b/, "number"],
  [/^\w+/, null],
  [/^\./, "punctuation"],
];

const language = StreamLanguage.define({
  token(stream) {
    if (stream.sol() && stream.match(STATEMENT)) return "keyword";
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
  languageData: { commentTokens: { line: "#" } },
});

const kinds = ["comment", "string", "atom", "keyword", "typeName", "number", "punctuation"] as const;

export const highlighting: Extension = [
  language,
  syntaxHighlighting(HighlightStyle.define(kinds.map((kind) => ({ tag: tags[kind], class: `token-${kind}` })))),
];
