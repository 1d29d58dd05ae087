// One asset in the list.

const LONGEST_REMARK = 160;
const shortened = (text) => (text.length > LONGEST_REMARK ? `${text.slice(0, LONGEST_REMARK)}…` : text);

function thumbnail(asset, words) {
  const [file] = filesOf(asset, ".png");
  if (file) return picture(asset, file);
  if (asset.kind === "palette") return swatches(asset);
  return asset.kind === "text" && excerpt(asset, words);
}

function remarkOn(asset, words) {
  if (asset.kind === "level") return [...new Set(actorsFound(asset, words).map(subjectOf))].join(", ");
  return asset.text ?? asset.reason ?? instrumentsOf(asset).join(", ");
}

// `place` is the list's own.
function card(asset, place, heading) {
  const words = wordsOf(place.query);
  const title = titleOf(asset, heading);
  const caption = make("span", { className: "caption" }, title, asset.damaged && make("b", { className: "damaged" }, " (damaged)"));
  const remark = shortened(remarkOn(asset, words));
  const link = linkTo({ ...place, asset }, thumbnail(asset, words), caption, remark && make("small", {}, remark));
  markWords(link, words);
  const parts = isAudible(asset) ? [playButton(asset), link, make("small", { className: "length" }, lengthOf(asset))] : [link];
  return make("div", { className: `card ${asset.kind}${/\D/.test(title) ? " worded" : ""}`, asset }, ...parts);
}
