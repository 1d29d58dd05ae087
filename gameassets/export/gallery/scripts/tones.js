// A MIDI file as a tune, in plain tones: one for each family of General MIDI's instruments.

const TONE_RATE = 32000;
const TONE_STEPS = 1024;
const MOST_VOICES = 32;
const DRUM_CHANNEL = 9;
const RELEASE_SECONDS = 0.05;
const INAUDIBLE = 0.001;
const [VOLUME, EXPRESSION, PEDAL, ALL_SOUND_OFF, ALL_NOTES_OFF] = [7, 11, 64, 120, 123];
const [SETTING, SETTING_LOW, SETTING_HIGH] = [6, 100, 101]; // setting 0, 0 is the range of a bend

// The strengths of the harmonics, the seconds that a note takes to swell, and those in which it fades to a third.
const FAMILIES = [
  [[9, 4, 2, 1, 1], 0.003, 0.8], // piano
  [[9, 0, 0, 3], 0.002, 0.4], // chromatic percussion
  [[6, 5, 3, 3, 0, 1], 0.01, Infinity], // organ
  [[8, 5, 4, 2, 1], 0.003, 0.5], // guitar
  [[9, 5, 2], 0.005, 0.9], // bass
  [[8, 4, 3, 2, 2, 1], 0.05, Infinity], // strings
  [[8, 4, 2, 2, 1], 0.08, Infinity], // ensemble
  [[6, 6, 5, 3, 2, 1], 0.03, Infinity], // brass
  [[8, 1, 5, 1, 3], 0.02, Infinity], // reed
  [[9, 2, 1], 0.04, Infinity], // pipe
  [[9, 0, 3, 0, 2, 0, 1], 0.005, Infinity], // synth lead
  [[9, 3, 1], 0.15, Infinity], // synth pad
  [[9, 2, 0, 2], 0.05, 2], // synth effects
  [[7, 5, 4, 3], 0.003, 0.6], // ethnic
  [[9, 0, 1], 0.002, 0.15], // percussive
  [null, 0.02, 0.3], // sound effects: noise
].map(([harmonics, swell, fade]) => ({ wave: harmonics && waveOf(harmonics), swell, fade }));

function waveOf(harmonics) {
  const scale = Math.hypot(...harmonics);
  const height = (angle) => harmonics.reduce((sum, strength, index) => sum + strength * Math.sin(angle * (index + 1)), 0);
  return Float32Array.from({ length: TONE_STEPS }, (_, step) => height((2 * Math.PI * step) / TONE_STEPS) / scale);
}

const THUD = waveOf([1]);
const TOMS = [35, 36, 41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64, 65, 66]; // with bass drums, bongos and congas
const CYMBALS = [46, 49, 51, 52, 55, 57, 59];

function drumOf(key) {
  if (TOMS.includes(key)) return { wave: THUD, swell: 0.001, fade: 0.09 };
  return { wave: null, swell: 0.001, fade: CYMBALS.includes(key) ? 0.2 : 0.04 };
}

const fadeFactor = (seconds) => Math.exp(-1 / (seconds * TONE_RATE));

class MidiTune {
  rate = TONE_RATE;

  constructor(bytes) {
    this.events = readMidi(bytes);
    this.samples = Math.round(((this.events.at(-1)?.seconds ?? 0) + 4 * RELEASE_SECONDS) * TONE_RATE);
    this.seek(0);
  }

  seek(sample) {
    const fresh = () => ({ program: 0, bend: 0, range: 2, controls: { [VOLUME]: 100, [EXPRESSION]: 127, [PEDAL]: 0 } });
    this.channels = Array.from({ length: 16 }, fresh);
    this.voices = [];
    this.position = sample;
    for (this.next = 0; this.due() < sample; this.next++) this.obey(this.events[this.next]);
    this.voices = this.voices.filter((voice) => voice.held && voice.fade === 1);
  }

  due() {
    return Math.round((this.events[this.next]?.seconds ?? Infinity) * TONE_RATE);
  }

  obey({ status, data: [first, second] }) {
    const [command, number] = [status >> 4, status & 15];
    const channel = this.channels[number];
    if (command === 8 || command === 9) this.lift(channel, first);
    if (command === 9 && second) this.strike(number, first, second);
    if (command === 11) channel.controls[first] = second;
    const isRange = channel.controls[SETTING_LOW] === 0 && channel.controls[SETTING_HIGH] === 0;
    if (command === 11 && first === SETTING && isRange) channel.range = second;
    if (command === 11 && (first === ALL_SOUND_OFF || first === ALL_NOTES_OFF)) this.lift(channel);
    if (command === 12) channel.program = first;
    if (command === 14) channel.bend = (second * 128 + first) / 8192 - 1;
  }

  strike(number, key, velocity) {
    const channel = this.channels[number];
    const isDrum = number === DRUM_CHANNEL;
    const { wave, swell, fade } = isDrum ? drumOf(key) : FAMILIES[channel.program >> 3];
    const shape = { wave, swell: 1 / (swell * TONE_RATE), fade: fadeFactor(fade) };
    this.voices.push({ channel, key, isDrum, ...shape, held: true, phase: 0, onset: 0, level: velocity / 127 });
    if (this.voices.length > MOST_VOICES) this.voices.shift();
  }

  // With no key, every note of the channel.
  lift(channel, key) {
    for (const voice of this.voices) if (voice.channel === channel && voice.key === (key ?? voice.key)) voice.held = false;
  }

  sound(voice, block) {
    const { controls, bend, range } = voice.channel;
    const gain = 0.16 * (controls[VOLUME] / 127) * (controls[EXPRESSION] / 127);
    const speed = (440 * 2 ** ((voice.key + bend * range - 69) / 12) * TONE_STEPS) / TONE_RATE;
    if (!voice.held && !voice.isDrum && controls[PEDAL] < 64) voice.fade = fadeFactor(RELEASE_SECONDS);
    const { wave, swell, fade } = voice;
    let { phase, onset, level } = voice;
    for (let index = 0; index < block.length; index++) {
      phase = (phase + speed) % TONE_STEPS;
      onset = Math.min(1, onset + swell);
      level *= fade;
      block[index] += gain * onset * level * (wave ? wave[Math.floor(phase)] : Math.random() - 0.5);
    }
    Object.assign(voice, { phase, onset, level });
  }

  fill(block) {
    block.fill(0);
    for (let done = 0; done < block.length; ) {
      while (this.due() <= this.position) this.obey(this.events[this.next++]);
      const piece = block.subarray(done, Math.min(block.length, done + this.due() - this.position));
      for (const voice of this.voices) this.sound(voice, piece);
      this.voices = this.voices.filter((voice) => voice.level > INAUDIBLE);
      done += piece.length;
      this.position += piece.length;
    }
    block.forEach((value, index) => (block[index] = Math.tanh(value))); // many voices together would clip
  }
}
