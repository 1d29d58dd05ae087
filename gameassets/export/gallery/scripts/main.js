// Joins the address, the buttons and the keys to the list and the viewer.

const pageTitle = document.title;

function showPlace() {
  const place = currentPlace();
  if ($("search").value !== place.query) $("search").value = place.query;
  showList(place);
  if (place.asset) showAsset(place);
  else hideAsset();
  document.title = place.asset ? `${place.asset.kind} ${titleOf(place.asset)} - ${pageTitle}` : pageTitle;
}

const actions = {
  in: () => zoomTo(zoom * 2),
  out: () => zoomTo(zoom / 2),
  fit: zoomToFit,
  next: () => stepViewer(1),
  previous: () => stepViewer(-1),
  close: () => $("viewer").close(),
};
const viewerKeys = { "+": actions.in, "=": actions.in, "-": actions.out, 0: actions.fit, n: actions.next, p: actions.previous };

// What a key does where the focus is, if anything.
function actionFor({ key, target }) {
  const sound = viewed ? target === view && viewed : target.matches(".card > a") && target.parentNode.asset;
  if (key === " " && sound && isAudible(sound) && isPlayable(sound)) return () => toggle(sound);
  if (viewed) return viewerKeys[key];
  if (target === $("search")) return (key === "Enter" || key === "ArrowDown") && (() => cardLinks()[0]?.focus());
  if (key === "/") return () => ($("search").focus(), $("search").select());
  return key.startsWith("Arrow") && $("assets").contains(target) && (() => moveFocus(key));
}

document.addEventListener("keydown", (event) => {
  const action = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing) && actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});

$("search").addEventListener("input", () => {
  const { kind, query } = currentPlace();
  goTo({ kind, query: $("search").value }, { replace: query !== "" }); // a search is one step, however long
});
$("viewer").addEventListener("close", () => viewed && !$("viewer").open && leaveAsset());
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
$("more").onclick = () => showMore();

function applyOptions() {
  document.documentElement.style.setProperty("--zoom", $("zoom").value);
  document.documentElement.style.setProperty("--aspect", $("aspect").checked ? 1.2 : 1);
}
for (const id of ["zoom", "aspect"]) $(id).addEventListener("change", applyOptions);
if (matchMedia("(max-width: 700px)").matches) $("zoom").value = "1";

history.scrollRestoration = "manual"; // the list knows how many cards a position needs
addEventListener("popstate", showPlace);
addEventListener("pageshow", applyOptions); // a browser may bring back the last choices
applyOptions();
showPlace();
