"use strict";
// Text from a game only ever reaches the page as a text node.

const { assets, texts, kinds } = JSON.parse(document.getElementById("data").textContent);
const BATCH = 150; // cards are made as they are scrolled to, so the number of assets does not matter
const $ = (id) => document.getElementById(id);
const state = { kind: null, matches: [], shown: 0, open: 0, zoom: 1 };

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const url = (file) => file.split("/").map(encodeURIComponent).join("/");
const filesOf = (asset, suffix) => asset.files.filter((file) => file.endsWith(suffix));
const isConverted = (asset) => asset.kind !== "data" && asset.kind !== "raw";
const label = (asset) => [asset.group, asset.number < 65536 ? asset.number : "", asset.name].join(" ").trim();

// Showing one asset

function picture(asset, file) {
  const image = make("img", { className: `art ${asset.kind}`, alt: "", loading: "lazy", draggable: false });
  const resize = (width, height) => {
    image.style.setProperty("--width", width);
    image.style.setProperty("--height", height);
  };
  resize(asset.width ?? 640, asset.height ?? 400);
  image.addEventListener("load", () => resize(image.naturalWidth, image.naturalHeight));
  image.src = url(file);
  return image;
}

function swatches(text) {
  const grid = make("span", { className: "swatches" });
  for (const [, red, green, blue] of text.matchAll(/^ *(\d+) +(\d+) +(\d+)/gm))
    grid.appendChild(make("i")).style.background = `rgb(${red} ${green} ${blue})`;
  return grid;
}

function preview(asset, whole) {
  if (!isConverted(asset)) return [];
  const text = texts[asset.files[0]];
  if (asset.kind === "palette") return [swatches(text ?? "")];
  const parts = filesOf(asset, ".png").slice(0, whole ? undefined : 1).map((file) => picture(asset, file));
  if (text !== undefined && (whole || !parts.length)) parts.push(make("pre", {}, whole ? text : text.slice(0, 500)));
  if (asset.kind === "music" && !filesOf(asset, ".wav").length) {
    const hint = filesOf(asset, ".vgm").length ? "Extract with --render-music to play it here" : "Open it in a MIDI player";
    parts.push(make("small", {}, hint));
  }
  return parts;
}

function players(asset) {
  const files = isConverted(asset) ? filesOf(asset, ".wav") : [];
  return files.map((file) => make("audio", { controls: true, preload: "none", src: url(file), ariaLabel: label(asset) }));
}

function card(asset, index) {
  const caption = make("span", { className: asset.damaged ? "damaged" : "" }, label(asset), asset.damaged ? " (damaged)" : "");
  const button = make("button", { onclick: () => openViewer(index) }, ...preview(asset, false), caption);
  return make("div", { className: "card" }, button, ...players(asset));
}

// The list

function searchText(asset) {
  const parts = [label(asset), ...asset.files, asset.source.file, asset.source.chunk, asset.damaged && "damaged"];
  if (asset.kind === "text") parts.push(texts[asset.files[0]]);
  return parts.filter(Boolean).join(" ").toLowerCase();
}
const haystacks = assets.map(searchText);

function showMore() {
  const batch = state.matches.slice(state.shown, state.shown + BATCH);
  $("assets").append(...batch.map((asset, index) => card(asset, state.shown + index)));
  state.shown += batch.length;
  $("more").hidden = state.shown >= state.matches.length;
  nearEnd.unobserve($("more")); // observing anew reports again if the end is still in sight
  nearEnd.observe($("more"));
}
const nearEnd = new IntersectionObserver((seen) => seen.at(-1).isIntersecting && showMore(), { rootMargin: "400px" });

function refresh() {
  const words = $("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = assets.filter((_, index) => words.every((word) => haystacks[index].includes(word)));
  const counts = new Map();
  for (const asset of found) counts.set(asset.kind, (counts.get(asset.kind) ?? 0) + 1);
  if (!counts.has(state.kind)) state.kind = kinds.find(([kind]) => counts.has(kind))?.[0] ?? state.kind;
  for (const button of $("kinds").children) {
    button.hidden = !counts.has(button.value);
    button.setAttribute("aria-pressed", button.value === state.kind);
    button.lastChild.textContent = counts.get(button.value) ?? 0;
  }
  state.matches = found.filter((asset) => asset.kind === state.kind);
  state.shown = 0;
  $("status").textContent = found.length ? `${state.matches.length} of ${assets.length} assets` : "Nothing matches.";
  $("assets").replaceChildren();
  showMore();
}

// The viewer

function details(asset) {
  const links = asset.files.map((file) => make("a", { href: url(file) }, file));
  const source = ["file", "chunk", "offset"].map((key) => [key, asset.source[key]]).filter(([, value]) => value !== null);
  const rows = [["files", links], ["source", [source.map((pair) => pair.join(" ")).join(", ")]]];
  for (const [key, value] of Object.entries(asset))
    if (!["files", "source"].includes(key) && value !== "" && value !== false)
      rows.push([key.replaceAll("_", " "), [Array.isArray(value) ? value.join(", ") : String(value)]]);
  return rows.flatMap(([key, values]) => [make("dt", {}, key), make("dd", {}, ...values)]);
}

function zoomTo(zoom, x = $("view").clientWidth / 2, y = $("view").clientHeight / 2) {
  const view = $("view");
  zoom = Math.min(32, Math.max(1 / 32, zoom));
  const ratio = zoom / state.zoom;
  const [left, top] = [(view.scrollLeft + x) * ratio - x, (view.scrollTop + y) * ratio - y];
  state.zoom = zoom;
  view.style.setProperty("--zoom", zoom);
  view.scrollTo(left, top);
}

function openViewer(index) {
  const asset = state.matches[index];
  if (!asset) return;
  const view = $("view");
  state.open = index;
  $("viewer-title").textContent = `${asset.kind} ${label(asset)}`;
  $("details").replaceChildren(...details(asset));
  view.replaceChildren(...preview(asset, true), ...players(asset));
  if (!$("viewer").open) $("viewer").showModal();
  const image = view.querySelector("img");
  $("in").hidden = $("out").hidden = !image;
  image?.addEventListener("load", () => {
    const fit = Math.min((view.clientWidth - 24) / image.naturalWidth, (view.clientHeight - 24) / image.naturalHeight);
    zoomTo(fit >= 1 ? Math.min(8, Math.floor(fit)) : fit, 0, 0);
  });
}

const actions = {
  in: () => zoomTo(state.zoom * 2),
  out: () => zoomTo(state.zoom / 2),
  next: () => openViewer(state.open + 1),
  previous: () => openViewer(state.open - 1),
  close: () => $("viewer").close(),
};
const keys = { "+": actions.in, "=": actions.in, "-": actions.out, n: actions.next, p: actions.previous };

for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
$("viewer").addEventListener("close", () => $("view").replaceChildren());
$("view").addEventListener("pointermove", (event) => {
  if (event.buttons === 1 && event.pointerType === "mouse" && $("view").querySelector("img"))
    $("view").scrollBy(-event.movementX, -event.movementY);
});
$("view").addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.target.matches(".level")) return;
  event.preventDefault();
  const box = $("view").getBoundingClientRect();
  zoomTo(state.zoom * (event.deltaY < 0 ? 1.25 : 0.8), event.clientX - box.left, event.clientY - box.top);
}, { passive: false });
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if ($("viewer").open) keys[event.key]?.();
  else if (event.key === "/" && event.target !== $("search")) {
    event.preventDefault();
    $("search").focus();
  }
});

// Start

for (const [kind, name] of kinds) {
  const choose = () => {
    state.kind = kind;
    refresh();
  };
  $("kinds").append(make("button", { value: kind, onclick: choose }, name, " ", make("small")));
}
const setStyle = (name, value) => document.documentElement.style.setProperty(name, value);
$("search").addEventListener("input", refresh);
$("zoom").addEventListener("change", () => setStyle("--zoom", $("zoom").value));
$("aspect").addEventListener("change", () => setStyle("--aspect", $("aspect").checked ? 1.2 : 1));
$("more").onclick = showMore;
refresh();
