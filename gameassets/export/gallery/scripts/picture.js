// Pictures, whose size on the page is their size in pixels times the style's --zoom.

function sized(element, width, height) {
  element.style.setProperty("--width", width);
  element.style.setProperty("--height", height);
  return element;
}

function picture(asset, file) {
  const image = make("img", { className: `art ${asset.kind}`, alt: "", loading: "lazy", draggable: false });
  image.addEventListener("load", () => sized(image, image.naturalWidth, image.naturalHeight));
  image.src = encodePath(file);
  return sized(image, asset.width ?? 640, asset.height ?? 400);
}

function loadImage(address) {
  return new Promise((resolve, reject) => {
    const image = make("img", { onload: () => resolve(image), onerror: () => reject(new Error(`${address} is missing`)) });
    image.src = address;
  });
}

function swatches(asset) {
  const grid = make("span", { className: "swatches" });
  const rows = [...(readableOf(asset)?.text ?? "").matchAll(/^ *(\d+) +(\d+) +(\d+)/gm)];
  for (const [index, [, red, green, blue]] of rows.entries())
    grid.appendChild(make("i", { title: `${index}: ${red} ${green} ${blue}` })).style.background = `rgb(${red} ${green} ${blue})`;
  return grid;
}
