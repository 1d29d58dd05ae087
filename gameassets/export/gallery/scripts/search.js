// Which assets a search finds, and marking what it found.

const wordsOf = (query) => query.toLowerCase().split(/\s+/).filter(Boolean);
const holdsAll = (text, words) => words.every((word) => text.includes(word));

function linesOf(readable) {
  if (!readable?.rows) return readable?.text.split("\n") ?? [];
  return readable.rows.slice(1).map((row) => row.filter((cell) => !/^-?\d*$/.test(cell)).join(" "));
}

const haystacks = new Map(); // filled by the first search, so that the page opens without it

function haystackOf(asset) {
  if (!haystacks.has(asset)) {
    const { file, chunk } = asset.source;
    const names = [titleOf(asset), ...asset.files, file, chunk, asset.reason, asset.damaged && "damaged"];
    const content = [asset.text, ...instrumentsOf(asset), asset.kind === "text" && linesOf(readableOf(asset)).join(" ")];
    haystacks.set(asset, [...names, ...content].filter(Boolean).join(" ").toLowerCase());
  }
  return haystacks.get(asset);
}

// One actor must hold the words, or a gold cross and a silver key would make a gold key.
function actorsFound(asset, words) {
  const names = actorsOf(asset);
  const rest = words.filter((word) => !haystackOf(asset).includes(word));
  const wanted = rest.length ? rest : words;
  return wanted.length ? names.filter((name) => holdsAll(name.toLowerCase(), wanted)) : [];
}

function search(query) {
  const words = wordsOf(query);
  if (!words.length) return assets;
  return assets.filter((asset) => holdsAll(haystackOf(asset), words) || actorsFound(asset, words).length);
}

const MOST_MARKS = 2000;

function markWords(root, words) {
  if (!words.length) return;
  const pattern = new RegExp(`(${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`, "i");
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode() && nodes.length < MOST_MARKS)
    if (walker.currentNode.parentNode.localName !== "style" && pattern.test(walker.currentNode.data))
      nodes.push(walker.currentNode);
  for (const node of nodes) {
    const pieces = node.data.split(pattern).slice(0, MOST_MARKS);
    pieces.push(node.data.slice(pieces.join("").length));
    node.replaceWith(...pieces.map((piece, index) => (index % 2 && index < pieces.length - 1 ? make("mark", {}, piece) : piece)));
  }
}
