// Fits paths and file names into narrow places, without cutting through a word.

/** A quoted key, an arrow with its words, a field, an index, the first word, or a space. */
const STEP = /\["(?:\\.|[^"\\])*"\]|-> (?:(?:upvalue|local|weak) )?[^ .[]*|[.[]+[^ .[]*|[^ .[]+| /g;
const AFTER_FOLDER = /(?<=[/\\])/;
const AFTER_WORD = /(?<=\w[./_])(?=\w)/;

const stepsOf = path => path.match(STEP) ?? [];

/** Appends pieces of text. A line breaks inside one only if it is wider than a whole line. */
function appendPieces(parent, pieces) {
  for (const piece of pieces) {
    if (piece === " ") {
      parent.append(piece);
    } else {
      const span = d3.select(parent).append("span").attr("class", "piece").node();
      for (const word of piece.split(AFTER_WORD)) span.append(word, document.createElement("wbr"));
    }
  }
}

const appendPath = (parent, path) => appendPieces(parent, stepsOf(path));

/** Appends words, among which there may be file names. */
function appendWords(parent, text) {
  appendPieces(parent, text.split(/( )/).flatMap(word => word.split(AFTER_FOLDER)));
}

/** Returns ever shorter ways to write a path. They keep its end, as long as that has a name in it. */
function shorteningsOf(path) {
  const steps = stepsOf(path);
  const tails = steps.map((_, start) => steps.slice(start).join("")).slice(1)
    .filter(tail => !tail.startsWith(" ") && /[A-Za-z]/.test(tail));
  const lastWord = path.match(/([A-Za-z_]\w*)(?:"\])?$/)?.slice(1) ?? [];
  return [path, ...[...tails, ...lastWord].map(tail => `…${tail.replace(/^\./, "")}`)];
}
