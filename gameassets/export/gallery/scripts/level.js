// A level in the viewer: layers to switch, and actors to find.

const LEAST_RING = 13; // a ring's radius on the screen

function svgElement(tag, className = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.setAttribute("class", className);
  return element;
}

class LevelView {
  canvas = make("canvas", { className: "art level" });
  marks = svgElement("svg");
  element = make("div", { className: "stage" }, this.canvas, this.marks);
  hiddenLayers = new Set();
  withActors = true;
  turn = 0;

  constructor(asset, map, ringed) {
    this.map = map;
    this.ringed = new Set(ringed);
    this.actors = map.objects.filter((object) => object.name);
    this.plain = filesOf(asset, ".png")[0];
    this.overview = filesOf(asset, ".actors.png")[0];
    this.marks.setAttribute("preserveAspectRatio", "none");
    this.marks.append(svgElement("path", "edge"), svgElement("path", "ring"));
    this.canvas.addEventListener("zoom", () => this.paint());
    this.canvas.addEventListener("pointermove", (event) => (this.canvas.title = this.namesAt(event)));
  }

  // The extracted pictures serve while every layer is on. Other choices are drawn from the map.
  async compose() {
    const turn = ++this.turn;
    const { map, withActors } = this;
    const file = withActors && (this.overview || this.actors.length) ? this.overview : this.plain;
    const layers = map.layers.filter((layer) => !this.hiddenLayers.has(layer));
    const isWhole = file && layers.length === map.layers.length;
    const source = await (isWhole ? loadImage(encodePath(file)) : drawMap(map, layers, { withActors }));
    if (turn !== this.turn) return;
    this.source = source;
    this.size ??= [source.width, source.height]; // that of the first picture, whose legend may lie beside the map
    sized(this.canvas, ...this.size);
    this.marks.setAttribute("viewBox", `0 0 ${this.size.join(" ")}`);
    this.painted = null;
    this.paint();
  }

  // Browsers shrink a canvas roughly, so it is painted at the size at which it is seen.
  paint() {
    const scale = Math.min(1, zoom * devicePixelRatio);
    if (scale !== this.painted) {
      const { canvas, source } = this;
      [canvas.width, canvas.height] = this.size.map((length) => Math.max(1, Math.round(length * scale)));
      const pen = canvas.getContext("2d");
      pen.imageSmoothingQuality = "high";
      pen.drawImage(source, 0, 0, source.width * scale, source.height * scale);
      this.painted = scale;
    }
    this.drawRings();
  }

  drawRings() {
    const half = this.map.side / 2;
    const radius = Math.max(2 * half, LEAST_RING / zoom);
    const arc = (across) => `a${radius} ${radius} 0 0 0 ${across} 0`;
    const ring = ({ x, y }) => `M${x + half - radius} ${y + half}${arc(2 * radius)}${arc(-2 * radius)}`;
    const path = this.actors.filter((actor) => this.ringed.has(actor.name)).map(ring).join("");
    for (const line of this.marks.children) line.setAttribute("d", path);
  }

  namesAt({ offsetX, offsetY }) {
    const { side } = this.map;
    const column = Math.floor((offsetX * this.size[0]) / this.canvas.offsetWidth / side);
    const row = Math.floor((offsetY * this.size[1]) / this.canvas.offsetHeight / side);
    if (column >= this.map.columns || row >= this.map.rows) return "";
    const here = this.actors.filter(({ x, y }) => x === column * side && y === row * side);
    return [...here.map((actor) => actor.name), `${column}, ${row}`].join("\n");
  }

  scrollTo({ x, y }) {
    const box = this.canvas.getBoundingClientRect();
    const [left, top] = middleOf(view);
    view.scrollBy(box.left + (x * box.width) / this.size[0] - left, box.top + (y * box.height) / this.size[1] - top);
  }

  layerSwitches() {
    const box = (name, set) => {
      const onchange = (event) => {
        set(event.target.checked);
        this.compose().catch(showFailure);
      };
      return make("label", {}, make("input", { type: "checkbox", checked: true, onchange }), " ", name);
    };
    const boxes = this.map.layers.map((layer) => box(layer.name, (on) => this.hiddenLayers[on ? "delete" : "add"](layer)));
    if (this.overview || this.actors.length) boxes.push(box("actors", (on) => (this.withActors = on)));
    return boxes.length > 1 ? [fieldset("layers", boxes)] : [];
  }

  // One button stands for "guard, facing north" and "guard, walking east, on hard".
  actorButtons() {
    const isRinged = (members) => members.some((actor) => this.ringed.has(actor.name));
    const button = ([name, members]) => {
      const onclick = ({ currentTarget }) => {
        const on = !isRinged(members);
        for (const actor of members) this.ringed[on ? "add" : "delete"](actor.name);
        if (on) this.scrollTo(members[0]);
        currentTarget.ariaPressed = String(on);
        this.drawRings();
      };
      const ariaPressed = String(isRinged(members));
      return make("button", { ariaPressed, onclick }, name, " ", make("small", {}, members.length));
    };
    const named = [...groupsOf(this.actors, (actor) => subjectOf(actor.name))];
    named.sort((one, other) => isRinged(other[1]) - isRinged(one[1]) || one[0].localeCompare(other[0], "en", { numeric: true }));
    return named.length ? [fieldset("find on the map", named.map(button))] : [];
  }
}

async function levelParts(asset, words) {
  const map = readMap(await unpackText(asset), filesOf(asset, ".tmx")[0]);
  const level = new LevelView(asset, map, actorsFound(asset, words));
  await level.compose();
  return { shown: [level.element], controls: [...level.layerSwitches(), ...level.actorButtons()] };
}
