// A sprite sheet in the viewer: each frame named under the pointer, and each loop playing.

const MOST_LOOPS = 100;

// The frames hang from their pivots, as they do in the game.
function playingLoop(image, name, frames) {
  const boxes = frames.map(({ frame, pivot }) => ({
    ...frame,
    left: -Math.round(pivot.x * frame.w),
    top: -Math.round(pivot.y * frame.h),
  }));
  const most = (measure) => boxes.reduce((value, box) => Math.max(value, measure(box)), -Infinity);
  const [left, top] = [most((box) => -box.left), most((box) => -box.top)];
  const [width, height] = [left + most((box) => box.left + box.w), top + most((box) => box.top + box.h)];
  const canvas = sized(make("canvas", { className: "art", width, height }), width, height);
  const pen = canvas.getContext("2d");
  const show = (index) => {
    const box = boxes[index];
    pen.clearRect(0, 0, width, height);
    pen.drawImage(image, box.x, box.y, box.w, box.h, left + box.left, top + box.top, box.w, box.h);
    if (frames.length > 1 && !matchMedia("(prefers-reduced-motion)").matches)
      setTimeout(() => canvas.isConnected && show((index + 1) % frames.length), frames[index].duration);
  };
  show(0);
  return make("figure", {}, canvas, make("figcaption", {}, name));
}

async function sheetParts(asset) {
  const [file] = filesOf(asset, ".png");
  const [text, image] = await Promise.all([unpackText(asset), loadImage(encodePath(file))]);
  const atlas = JSON.parse(text);
  const frames = Object.values(atlas.frames);
  const sheet = picture(asset, file);
  sheet.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    const [x, y] = [(offsetX * asset.width) / sheet.offsetWidth, (offsetY * asset.height) / sheet.offsetHeight];
    const holds = ({ frame }) => x >= frame.x && x < frame.x + frame.w && y >= frame.y && y < frame.y + frame.h;
    sheet.title = frames.find(holds)?.name ?? "";
  });
  const tags = atlas.meta.frameTags.slice(0, MOST_LOOPS);
  const loops = tags.map((tag) => playingLoop(image, tag.name, frames.slice(tag.from, tag.to + 1)));
  return { shown: [sheet], controls: loops.length ? [fieldset("loops", loops)] : [] };
}
