// One asset at full size, with its details.

let viewed = null;

// A further picture, such as 012.priority.png, is called by its middle name.
function pictures(asset) {
  const [first, ...further] = filesOf(asset, ".png");
  const named = (file) => make("figure", {}, make("figcaption", {}, file.split(".").at(-2)), picture(asset, file));
  return first ? [picture(asset, first), ...further.map(named)] : [];
}

// What goes in the view, and the controls that go beside it.
async function partsOf(asset, words) {
  if (!isConverted(asset)) return { shown: [make("p", {}, asset.reason ? `Not converted: ${asset.reason}` : "Saved as it is.")] };
  if (isAudible(asset)) return { shown: [listening(asset)] };
  if (asset.kind === "palette") return { shown: [swatches(asset)] };
  if (asset.kind === "text") return { shown: [...pictures(asset), ...(await wholeText(asset))] };
  if (asset.kind === "level" && isPacked(asset)) return levelParts(asset, words);
  if (asset.kind === "sheet" && isPacked(asset)) return sheetParts(asset);
  return { shown: pictures(asset) };
}

const failure = (error) => make("p", { className: "damaged" }, `It cannot be shown: ${error.message}`);

function showFailure(error) {
  $("controls").prepend(failure(error));
}

// The view moves to the row or page that holds all the words, or else to the first of them.
function showFound(words) {
  const root = view.firstChild?.shadowRoot ?? view;
  markWords(root, words);
  const marks = [...root.querySelectorAll("mark")];
  const isWhole = (mark) => holdsAll((mark.closest("tr, section") ?? mark).textContent.toLowerCase(), words);
  (marks.find(isWhole) ?? marks[0])?.scrollIntoView({ block: "center" });
}

const neighbour = (step) => (list.assets.includes(viewed) ? list.assets[list.assets.indexOf(viewed) + step] : undefined);

async function showAsset({ asset, query }) {
  if (asset === viewed) return;
  viewed = asset;
  $("viewer-title").textContent = `${asset.kind} ${titleOf(asset)}`;
  $("details").replaceChildren(...facts(asset));
  if (!$("viewer").open) $("viewer").showModal();
  const words = wordsOf(query);
  const { shown, controls = [] } = await partsOf(asset, words).catch((error) => ({ shown: [failure(error)] }));
  if (asset !== viewed) return;
  view.replaceChildren(...shown);
  $("controls").replaceChildren(...controls);
  for (const id of ["in", "out", "fit"]) $(id).hidden = !view.querySelector(".art");
  $("previous").disabled = !neighbour(-1);
  $("next").disabled = !neighbour(1);
  if (!document.activeElement.matches("#viewer :enabled:not([hidden])")) view.focus();
  view.scrollTo(0, 0);
  zoomToFit();
  view.querySelector("img")?.addEventListener("load", zoomToFit);
  showFound(words);
  showProgress();
}

function hideAsset() {
  if (!viewed) return;
  const asset = viewed;
  viewed = null;
  $("viewer").close();
  view.replaceChildren();
  $("controls").replaceChildren();
  focusCard(asset);
}

function stepViewer(step) {
  const asset = neighbour(step);
  if (asset) goTo({ ...currentPlace(), asset }, { replace: true });
}
