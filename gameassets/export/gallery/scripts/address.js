// What the page shows, as an address: #sprites?q=slug is a list, and #sprites/view-000/12 an asset.
// A place is { kind, query, asset }. With no kind, a search covers every kind.

const assetsByPath = new Map(assets.map((asset) => [pathOf(asset), asset]));

function addressOf({ kind, query, asset }) {
  const options = new URLSearchParams();
  if (query) options.set("q", query);
  if (query && asset && !kind) options.set("in", "all");
  const path = asset ? pathOf(asset) : (folders.get(kind) ?? "");
  return `#${encodePath(path)}${query ? `?${options}` : ""}`;
}

function currentPlace() {
  const [, encoded, rest] = location.hash.match(/^#?([^?]*)(.*)/s);
  const options = new URLSearchParams(rest);
  const path = new URLSearchParams(`path=${encoded}`).get("path"); // this decoder accepts a stray %
  const named = kinds.find(([, folder]) => folder === path.split("/")[0])?.[0];
  return { kind: options.has("in") ? undefined : named, query: options.get("q") ?? "", asset: assetsByPath.get(path) };
}

// Back undoes a step, unless it only replaced the one before.
function goTo(place, { replace = false } = {}) {
  if (replace) history.replaceState(history.state, "", addressOf(place));
  else history.pushState({ openedFromList: Boolean(place.asset) }, "", addressOf(place));
  dispatchEvent(new PopStateEvent("popstate"));
}

function leaveAsset() {
  if (history.state?.openedFromList) history.back();
  else goTo({ ...currentPlace(), asset: undefined }, { replace: true });
}

function linkTo(place, ...children) {
  const follow = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    if (addressOf(place) !== location.hash) goTo(place);
  };
  return make("a", { href: addressOf(place), onclick: follow }, ...children);
}
