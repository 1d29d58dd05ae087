// The game's assets, what they are called, and the files that were put into the page.

const { assets, kinds, texts, packed, actors } = JSON.parse($("data").textContent);
const folders = new Map(kinds);
const FIRST_MADE_UP_NUMBER = 65536; // from here on, a number only keeps assets apart

const isConverted = (asset) => asset.kind !== "data" && asset.kind !== "raw";
const filesOf = (asset, suffix) => (isConverted(asset) ? asset.files.filter((file) => file.endsWith(suffix)) : []);
const readableOf = (asset) => texts[asset.files[0]];
const actorsOf = (asset) => actors[asset.files[0]] ?? [];
const isPacked = (asset) => asset.files[0] in packed;
const instrumentsOf = (asset) => [...new Set(Object.values(asset.instruments ?? {}))];
const pathOf = (asset) => [folders.get(asset.kind), asset.group, String(asset.number)].filter(Boolean).join("/");

// A label such as "poison slug, walking" names a family, and then one of its members.
const subjectOf = (words) => words.split(",")[0];

// A sprite that has no label goes with the others of its sheet.
const sheetAssets = assets.filter((asset) => asset.kind === "sheet" && !asset.group);
const sheetNames = new Map(sheetAssets.flatMap((sheet) => (sheet.sprites ?? []).map((number) => [number, sheet.name])));

function familyOf(asset) {
  if (asset.kind === "sheet") return "";
  if (asset.group || asset.kind !== "sprite") return asset.group || "";
  return subjectOf(asset.label ?? "") || sheetNames.get(asset.number) || "";
}

// `heading` is what stands above the asset, and need not be said again.
function titleOf(asset, heading = "") {
  let label = asset.label ?? "";
  if (heading && `${label},`.startsWith(`${heading},`)) label = label.slice(heading.length + 1).trim();
  const names = [...new Set([asset.name, label])].filter(Boolean).join(": ");
  const number = asset.number < FIRST_MADE_UP_NUMBER || !names ? asset.number : "";
  return `${asset.group === heading ? "" : asset.group} ${number} ${names}`.trim();
}

async function unpack(asset) {
  const bytes = Uint8Array.from(atob(packed[asset.files[0]]), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const unpackText = async (asset) => new TextDecoder().decode(await unpack(asset));
