// The list of cards, in groups. They are made as they are scrolled to, so the number of assets does not matter.

const BATCH = 150;
const MANY_GROUPS = 8; // with more, and in a search of all kinds, a group shows only its first cards
const FOLDED = 12;
const IN_COLUMNS = ["sheet", "level", "sound", "music", "text", "data", "raw"];
const list = { key: null, assets: [], pending: null, made: 0, left: new Map() };

function groupsOf(shown, headingOf) {
  const groups = new Map();
  for (const asset of shown) {
    const heading = headingOf(asset);
    if (!groups.has(heading)) groups.set(heading, []);
    groups.get(heading).push(asset);
  }
  return groups;
}

function restButton(rest, makeCard) {
  const show = () => {
    const cards = rest.slice(0, BATCH).map(makeCard);
    button.replaceWith(...cards, ...(rest.length > BATCH ? [restButton(rest.slice(BATCH), makeCard)] : []));
    cards[0].querySelector("a").focus();
  };
  const button = make("button", { className: "rest", onclick: show }, `${counted(rest.length)} more`);
  return button;
}

// Adds one card at each step.
function* addCards(groups, place, { fold, wide }) {
  for (const [heading, members] of groups) {
    const grid = make("div", { className: "grid" });
    const title = heading || (groups.size > 1 && folders.get(members[0].kind));
    const head = title && make("h2", {}, title, " ", make("small", {}, counted(members.length)));
    const layout = IN_COLUMNS.includes(members[0].kind) ? "columns" : wide ? "wide" : "";
    $("assets").append(make("section", { className: `group ${layout}` }, head, grid));
    const makeCard = (asset) => card(asset, place, heading);
    const first = fold && members.length > FOLDED + 2 ? FOLDED : members.length;
    for (const asset of members.slice(0, first)) yield grid.append(makeCard(asset));
    if (first < members.length) grid.append(restButton(members.slice(first), makeCard));
  }
}

function showMore(count = BATCH) {
  let done = false;
  for (const end = list.made + count; list.made < end && !(done = list.pending.next().done); ) list.made++;
  $("more").hidden = done;
  nearEnd.unobserve($("more")); // observing anew reports again if the end is still in sight
  nearEnd.observe($("more"));
}
const nearEnd = new IntersectionObserver((seen) => seen.at(-1).isIntersecting && showMore(), { rootMargin: "600px" });

function showKinds(byKind, chosen, query) {
  const tab = (kind, name, count) => {
    const link = linkTo({ kind, query }, name, " ", make("small", {}, counted(count)));
    link.ariaCurrent = String(kind === chosen);
    link.dataset.kind = kind ?? "all";
    return link;
  };
  const tabs = [...byKind].map(([kind, members]) => tab(kind, folders.get(kind), members.length));
  if (query && byKind.size > 1) tabs.unshift(tab(undefined, "all", [...byKind.values()].flat().length));
  const hadFocus = $("kinds").contains(document.activeElement);
  $("kinds").replaceChildren(...tabs);
  if (hadFocus) $("kinds").querySelector("[aria-current=true]")?.focus();
}

// The kind that a place shows, or none for all: a search that finds nothing of its own kind shows the others.
function kindShown({ kind, query }, byKind) {
  if (byKind.has(kind)) return kind;
  return query.trim() && byKind.size > 1 ? undefined : byKind.keys().next().value;
}

function showList({ kind, query }) {
  const found = groupsOf(search(query), (asset) => asset.kind);
  const byKind = new Map(kinds.filter(([one]) => found.has(one)).map(([one]) => [one, found.get(one)]));
  const place = { kind: kindShown({ kind, query }, byKind), query };
  const key = addressOf(place);
  if (key === list.key) return;
  list.left.set(list.key, { made: list.made, top: scrollY });
  const groups = place.kind
    ? groupsOf(byKind.get(place.kind), familyOf)
    : new Map([...byKind].map(([one, members]) => [folders.get(one), members]));
  const many = groups.size > MANY_GROUPS;
  const pending = addCards(groups, place, { fold: many || !place.kind, wide: !many || !place.kind });
  Object.assign(list, { key, pending, made: 0, assets: [...groups.values()].flat() });
  showKinds(byKind, place.kind, query);
  $("status").textContent = found.size ? `${counted(list.assets.length)} of ${counted(assets.length)} assets` : "Nothing matches.";
  $("assets").replaceChildren();
  // A list that was seen before is shown as it was left, unless that would move the search box from under the typing.
  const earlier = document.activeElement === $("search") ? null : list.left.get(key);
  showMore(Math.max(BATCH, earlier?.made ?? 0));
  scrollTo(0, earlier?.top ?? 0);
}

const cardLinks = () => [...$("assets").querySelectorAll(".card > a, .rest")];
const focusCard = (asset) => cardLinks().find((link) => link.parentNode.asset === asset)?.focus();

// Arrow keys: along the list, or to the nearest card of the row above or below.
function moveFocus(key) {
  const links = cardLinks();
  const from = document.activeElement.closest(".card")?.querySelector("a") ?? document.activeElement;
  const at = links.indexOf(from);
  const ahead = key === "ArrowRight" || key === "ArrowDown" ? links.slice(at + 1) : links.slice(0, at).reverse();
  if (key === "ArrowRight" || key === "ArrowLeft") return ahead[0]?.focus();
  const here = from.getBoundingClientRect();
  const distance = (link) => {
    const there = link.getBoundingClientRect();
    const gap = key === "ArrowDown" ? there.top - here.bottom : here.top - there.bottom;
    return gap < 0 ? Infinity : 4 * gap + Math.abs(there.left + there.right - here.left - here.right) / 2;
  };
  const nearby = ahead.slice(0, BATCH).filter((link) => distance(link) < Infinity);
  nearby.sort((one, other) => distance(one) - distance(other))[0]?.focus();
}
