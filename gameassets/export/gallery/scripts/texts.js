// Texts: a few lines for a card, and the whole as plain text, a table or pages.

const EXCERPT = 300;
const LONG_CELL = 24;

// It begins at the line that holds most of the words.
function excerpt(asset, words) {
  const lines = linesOf(readableOf(asset)).filter((line) => line.trim());
  const scores = words.length ? lines.map((line) => words.filter((word) => line.toLowerCase().includes(word)).length) : [];
  const first = scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0);
  const text = lines.slice(first, first + 8).join("\n");
  const start = Math.max(0, text.toLowerCase().indexOf(words[0] ?? "") - EXCERPT / 4);
  return make("pre", {}, start > 0 && "…", text.slice(start, start + EXCERPT));
}

function table([headings = [], ...rows]) {
  const body = make("tbody");
  const cell = (text) => make("td", { className: text.length > LONG_CELL ? "long" : "", dir: "auto" }, text);
  for (const row of rows) body.append(make("tr", {}, ...row.map(cell)));
  return make("table", {}, make("thead", {}, make("tr", {}, ...headings.map((text) => make("th", {}, text)))), body);
}

// Our own HTML file, in which the game's words are escaped. Its styles stay in a tree of their own.
async function pages(asset) {
  const file = new DOMParser().parseFromString(await unpackText(asset), "text/html");
  const host = make("div");
  host.attachShadow({ mode: "open" }).append(...file.querySelectorAll("style, section"));
  return host;
}

async function wholeText(asset) {
  if (isPacked(asset)) return [await pages(asset)];
  const readable = readableOf(asset);
  if (!readable) return [make("small", {}, "The page had no room for this text. Open its file.")];
  const body = readable.rows ? table(readable.rows) : make("pre", {}, readable.text);
  return readable.cut ? [body, make("small", {}, "The file goes on.")] : [body];
}
