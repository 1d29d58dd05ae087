// The one player of the page, and its buttons.

const player = { asset: null, audio: null, failed: false, timer: 0 };

const hasWav = (asset) => filesOf(asset, ".wav").length > 0;
const isAudible = (asset) => asset.kind === "sound" || asset.kind === "music";
const isPlayable = (asset) => hasWav(asset) || isPacked(asset);
const isMidi = (asset) => !hasWav(asset) && !filesOf(asset, ".vgm").length;

function clock(seconds) {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

const lengthOf = (asset) => (asset.seconds < 10 ? `${Math.max(0.1, asset.seconds).toFixed(1)} s` : clock(asset.seconds));

async function audioOf(asset) {
  if (hasWav(asset)) return new Audio(encodePath(filesOf(asset, ".wav")[0]));
  const bytes = await unpack(asset);
  return new TuneAudio(isMidi(asset) ? new MidiTune(bytes) : new VgmTune(bytes));
}

// Makes `asset` the player's own. False if another was chosen in the meantime.
async function choose(asset) {
  if (player.asset === asset && player.audio && !player.failed) return true;
  player.audio?.pause();
  Object.assign(player, { asset, audio: null, failed: false });
  const audio = await audioOf(asset);
  if (player.asset !== asset || player.audio) return false;
  player.audio = audio;
  const link = linkTo({ kind: asset.kind, asset }, `${asset.kind} ${titleOf(asset)}`);
  $("playing").replaceChildren(link, transport(asset));
  $("playing").hidden = false;
  return true;
}

async function toggle(asset) {
  try {
    if (!(await choose(asset))) return;
    if (player.audio.paused) await player.audio.play();
    else player.audio.pause();
  } catch (error) {
    if (error.name !== "AbortError" && player.asset === asset) player.failed = true; // aborted: paused while it loaded
  }
  showProgress();
}

async function seek(asset, seconds) {
  if (await choose(asset)) player.audio.currentTime = seconds;
  showProgress();
}

function showProgress() {
  const { asset, audio, failed } = player;
  const playing = Boolean(audio && !audio.paused && !failed);
  for (const button of document.querySelectorAll(".play")) {
    const pressed = String(playing && button.asset === asset);
    if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
  }
  for (const bar of document.querySelectorAll(".transport")) {
    const [button, slider, time] = bar.children;
    const isOwn = button.asset === asset;
    const now = isOwn ? (audio?.currentTime ?? 0) : 0;
    if (!slider.matches(":active")) slider.value = now;
    slider.ariaValueText = clock(now);
    time.textContent = isOwn && failed ? "This browser cannot play it" : `${clock(now)} / ${lengthOf(button.asset)}`;
  }
  clearTimeout(player.timer);
  if (playing) player.timer = setTimeout(showProgress, 200);
}

function playButton(asset) {
  const ariaPressed = String(player.asset === asset && player.audio?.paused === false);
  const names = { className: "play", ariaLabel: `Play ${titleOf(asset)}`, ariaPressed };
  return make("button", { ...names, asset, disabled: !isPlayable(asset), onclick: () => toggle(asset) });
}

function transport(asset) {
  const range = { type: "range", max: asset.seconds, step: "any", value: 0, ariaLabel: "Position" };
  const slider = make("input", { ...range, disabled: !isPlayable(asset), onchange: () => seek(asset, slider.valueAsNumber) });
  return make("div", { className: "transport" }, playButton(asset), slider, make("small", {}, `0:00 / ${lengthOf(asset)}`));
}

// What the viewer shows of a sound or a song.
function listening(asset) {
  const note = (text) => make("p", {}, make("small", {}, text));
  const instruments = instrumentsOf(asset);
  return make(
    "div",
    { className: "listening" },
    asset.text && make("p", { className: "line" }, asset.text),
    transport(asset),
    instruments.length > 0 && make("p", {}, instruments.join(", ")),
    !isPlayable(asset) && note("The page had no room for this one. Open its file in a player."),
    isPlayable(asset) && isMidi(asset) && note("A preview in plain tones. A MIDI player has the real instruments."),
  );
}
