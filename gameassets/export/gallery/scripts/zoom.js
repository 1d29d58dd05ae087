// Zooming and panning in the viewer, by key, wheel, drag and pinch.

const [LEAST_ZOOM, MOST_ZOOM, MOST_FITTED_ZOOM] = [1 / 64, 32, 8];
const VIEW_PADDING = 12;
const view = $("view");
let zoom = 1;

function middleOf(element) {
  const box = element.getBoundingClientRect();
  return [box.left + box.width / 2, box.top + box.height / 2];
}

// The point of the picture that lies at (x, y) in the window stays there.
function zoomTo(wanted, [x, y] = middleOf(view)) {
  const art = view.querySelector(".art");
  if (!art) return;
  const before = art.getBoundingClientRect();
  const [across, down] = [(x - before.left) / before.width, (y - before.top) / before.height];
  zoom = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, wanted));
  view.style.setProperty("--zoom", zoom);
  view.classList.toggle("shrunk", zoom < 1); // dropping pixels would turn a level's patterns into noise
  const after = art.getBoundingClientRect();
  view.scrollBy(after.left + across * after.width - x, after.top + down * after.height - y);
  art.dispatchEvent(new Event("zoom"));
}

// A tile set is long and narrow, so only its width is fitted.
function zoomToFit() {
  const art = view.querySelector(".art");
  if (!art) return;
  const { width, height } = art.getBoundingClientRect();
  const across = (view.offsetWidth - 2 * VIEW_PADDING - 1) / width;
  const down = (view.offsetHeight - 2 * VIEW_PADDING - 1) / height;
  const fit = zoom * (art.matches(".tileset") ? Math.min(across, Math.max(down, 2 / zoom)) : Math.min(across, down));
  zoomTo(fit >= 1 && !art.matches(".level") ? Math.min(MOST_FITTED_ZOOM, Math.floor(fit)) : fit);
  view.scrollTo(0, 0);
}

view.addEventListener("pointermove", (event) => {
  if (event.buttons === 1 && event.pointerType === "mouse" && event.target.matches(".art"))
    view.scrollBy(-event.movementX, -event.movementY);
});

function zoomByWheel(event) {
  if (!event.target.matches(event.ctrlKey ? ".art" : ".level")) return;
  event.preventDefault();
  zoomTo(zoom * 1.25 ** Math.max(-1, Math.min(1, -event.deltaY / 50)), [event.clientX, event.clientY]);
}
view.addEventListener("wheel", zoomByWheel, { passive: false });

let pinchWidth = 0;

function zoomByPinch(event) {
  if (event.touches.length !== 2 || !view.querySelector(".art")) return;
  if (event.cancelable) event.preventDefault();
  const [one, other] = event.touches;
  const width = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
  const middle = [(one.clientX + other.clientX) / 2, (one.clientY + other.clientY) / 2];
  if (event.type === "touchmove" && pinchWidth) zoomTo((zoom * width) / pinchWidth, middle);
  pinchWidth = width;
}
for (const type of ["touchstart", "touchmove"]) view.addEventListener(type, zoomByPinch, { passive: false });
