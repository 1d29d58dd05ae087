// Plays a tune while it is being made, behind the few members of an audio element that the player uses.

const BLOCK_SECONDS = 0.2;
const LEAD_SECONDS = 0.1; // time in which to make the first block
const SECONDS_AHEAD = 2; // a tab in the background may get a timer only once a second

class TuneAudio {
  paused = true;
  #context = null;
  #from = 0; // the sample at which the context's time begins
  #made = 0;
  #timer = 0;

  constructor(tune) {
    this.tune = tune;
    this.duration = tune.samples / tune.rate;
  }

  get currentTime() {
    const played = Math.max(0, (this.#context?.currentTime ?? 0) - LEAD_SECONDS);
    return Math.min(this.duration, this.#from / this.tune.rate + played);
  }

  set currentTime(seconds) {
    const wasPlaying = !this.paused;
    this.pause();
    this.#from = Math.round(seconds * this.tune.rate);
    if (wasPlaying) this.play();
  }

  play() {
    if (!this.paused) return;
    if (this.currentTime >= this.duration) this.#from = 0;
    this.paused = false;
    this.tune.seek(this.#from);
    this.#made = 0;
    // At the tune's own rate the blocks join without a click.
    this.#context = new AudioContext({ sampleRate: this.tune.rate, latencyHint: "playback" });
    this.#context.resume();
    this.#keepAhead();
  }

  pause() {
    this.#from = Math.round(this.currentTime * this.tune.rate);
    this.paused = true;
    clearTimeout(this.#timer);
    this.#context?.close();
    this.#context = null;
  }

  #keepAhead() {
    if (this.currentTime >= this.duration) return this.pause();
    const { tune } = this;
    const context = this.#context;
    const size = Math.min(Math.round(BLOCK_SECONDS * tune.rate), tune.samples - this.#from - this.#made);
    const wanted = size > 0 && this.#made / tune.rate < context.currentTime + SECONDS_AHEAD;
    if (wanted) {
      const buffer = context.createBuffer(1, size, tune.rate);
      tune.fill(buffer.getChannelData(0));
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      source.start((Math.round(LEAD_SECONDS * tune.rate) + this.#made) / tune.rate);
      this.#made += size;
    }
    this.#timer = setTimeout(() => this.#keepAhead(), wanted ? 0 : 100);
  }
}
