// Reads one of our Tiled maps, and draws those of its layers that are wanted.

const numberIn = (element, name) => Number(element.getAttribute(name));

function readObject(object, side) {
  const [x, y, gid] = ["x", "y", "gid"].map((name) => numberIn(object, name));
  const isActor = object.hasAttribute("type") || object.hasAttribute("class");
  const line = object.querySelector("polyline")?.getAttribute("points").split(" ").at(-1).split(",").map(Number);
  const isDrawn = object.parentNode.getAttribute("visible") !== "0";
  // Tiled holds a tile object by its bottom left, and an icon may be larger than the cell that it stands in.
  return { name: isActor ? object.getAttribute("name") : "", x, y: gid ? y - side : y, gid, line, isDrawn };
}

function readMap(text, file) {
  const root = new DOMParser().parseFromString(text, "text/xml").documentElement;
  const all = (selector) => [...root.querySelectorAll(selector)];
  const side = numberIn(root, "tilewidth");
  const sheets = all("map > tileset").map((sheet) => ({
    first: numberIn(sheet, "firstgid"),
    side: numberIn(sheet, "tilewidth"),
    columns: numberIn(sheet, "columns"),
    drop: Number(sheet.querySelector("tileoffset")?.getAttribute("y") ?? 0),
    address: encodePath(file.replace(/[^/]*$/, "") + sheet.querySelector("image").getAttribute("source")),
  }));
  const layers = all("map > layer").map((layer) => ({
    name: layer.getAttribute("name"),
    cells: layer.querySelector("data").textContent.split(",").map(Number),
  }));
  const objects = all("map > objectgroup > object").map((object) => readObject(object, side));
  return { side, columns: numberIn(root, "width"), rows: numberIn(root, "height"), sheets, layers, objects };
}

async function drawMap(map, layers, { withActors }) {
  const images = await Promise.all(map.sheets.map((sheet) => loadImage(sheet.address)));
  const canvas = make("canvas", { width: map.columns * map.side, height: map.rows * map.side });
  const pen = canvas.getContext("2d");
  const drawTile = (gid, x, y) => {
    const index = map.sheets.findLastIndex((sheet) => sheet.first <= gid);
    const { first, side, columns, drop } = map.sheets[index];
    const [left, top] = [((gid - first) % columns) * side, Math.floor((gid - first) / columns) * side];
    pen.drawImage(images[index], left, top, side, side, x, y + map.side - side + drop, side, side);
  };
  for (const { cells } of layers)
    cells.forEach((gid, at) => gid && drawTile(gid, (at % map.columns) * map.side, Math.floor(at / map.columns) * map.side));
  pen.strokeStyle = "#ff5";
  pen.lineWidth = 2;
  for (const { name, x, y, gid, line } of map.objects.filter((object) => withActors && object.isDrawn)) {
    if (gid) drawTile(gid, x, y);
    else if (name) pen.strokeRect(x + 1, y + 1, map.side - 2, map.side - 2);
    else if (line) pen.stroke(new Path2D(`M${x} ${y}l${line[0]} ${line[1]}`));
  }
  return canvas;
}
