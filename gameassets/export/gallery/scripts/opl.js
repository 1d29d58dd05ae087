// A synthesiser that behaves as the AdLib's chip, the Yamaha YM3812 (OPL2), at the chip's own sample rate.
// Loudness is held as attenuation, as in the chip: an envelope counts 1024 steps of 3/32 dB, a wave steps a quarter of that.

const OPL_RATE = Math.floor(3579545 / 72);
const SILENCE = 1023;
const [ATTACK, DECAY, SUSTAIN, RELEASE] = [0, 1, 2, 3];
const [BY_NOTE, BY_DRUM] = [1, 2]; // either may hold an operator's key down
const NEGATIVE = 0x8000;

const DOUBLED_MULTIPLES = [1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30];
const PITCH_ATTENUATION = [0, 24, 32, 37, 40, 43, 45, 47, 48, 50, 51, 52, 53, 54, 55, 56];
const PITCH_ATTENUATION_SCALES = [0, 4, 2, 8];
const VIBRATO = [8, 4, 0, -4, -8, -4, 0, 4];
const TREMOLO_PERIOD = 210 * 64;
// Between one doubling of an envelope's speed and the next lie four rates, each a pattern of eight steps.
const SLOW_STEPS = ["01010101", "01011101", "01110111", "01111111"].map((row) => [...row].map(Number));
const FAST_STEPS = ["11111111", "11121112", "12121212", "12221222"].map((row) => [...row].map(Number));
// The key bit in register BD, and the operators that it sounds: bass drum, snare, tom-tom, cymbal, hi-hat.
const DRUM_OPERATORS = [[16, 12], [16, 13], [8, 15], [4, 16], [2, 17], [1, 14]];

// The four waveforms in 1024 steps: attenuation, with a flag for the lower half.
const OPL_WAVES = [0, 1, 2, 3].map((form) =>
  Uint16Array.from({ length: 1024 }, (_, step) => {
    const mute = (form === 1 && step & 512) || (form === 3 && step & 256);
    const height = Math.abs(Math.sin((((mute ? 0 : step) + 0.5) * Math.PI) / 512));
    return Math.round(-256 * Math.log2(height)) | (form === 0 && step & 512 ? NEGATIVE : 0);
  }),
);
const AMPLITUDES = Uint16Array.from({ length: 256 }, (_, step) => 4 * Math.round(1024 * 2 ** ((255 - step) / 256)));

class OplOperator {
  phase = 0; // 1024 steps of a wave, with ten bits of fraction
  envelope = SILENCE;
  stage = RELEASE;
  keys = 0;
  wasDown = false;
  rates = [0, 0, 0, 0];

  constructor(channel, slot) {
    this.channel = channel;
    this.slot = slot;
  }

  configure(registers) {
    const [flags, levels, onset, tail, form] = [0x20, 0x40, 0x60, 0x80, 0xe0].map((base) => registers[base + this.slot]);
    const high = registers[0xb0 + this.channel];
    this.frequency = ((high & 3) << 8) | registers[0xa0 + this.channel];
    this.octave = (high >> 2) & 7;
    this.multiple = DOUBLED_MULTIPLES[flags & 15];
    this.hasTremolo = Boolean(flags & 0x80);
    this.hasVibrato = Boolean(flags & 0x40);
    this.wave = OPL_WAVES[registers[0x01] & 0x20 ? form & 3 : 0];
    const forPitch = Math.max(0, PITCH_ATTENUATION[this.frequency >> 6] - 8 * (7 - this.octave));
    this.level = 8 * (levels & 63) + forPitch * PITCH_ATTENUATION_SCALES[levels >> 6];
    this.sustainLevel = 32 * (tail >> 4 === 15 ? 31 : tail >> 4);
    const note = 2 * this.octave + ((this.frequency >> (registers[0x08] & 0x40 ? 8 : 9)) & 1);
    const rate = (nibble) => nibble && Math.min(63, 4 * nibble + (flags & 0x10 ? note : note >> 2));
    this.rates = [rate(onset >> 4), rate(onset & 15), flags & 0x20 ? 0 : rate(tail & 15), rate(tail & 15)];
    this.followKeys();
  }

  followKeys() {
    if (this.keys && !this.wasDown) {
      this.stage = ATTACK;
      this.phase = 0;
      if (this.rates[ATTACK] >= 62) this.envelope = 0;
    }
    if (!this.keys) this.stage = RELEASE;
    this.wasDown = this.keys !== 0;
  }

  advance(clock, vibrato) {
    if (this.stage === ATTACK && this.envelope === 0) this.stage = DECAY;
    if (this.stage === DECAY && this.envelope >= this.sustainLevel) this.stage = SUSTAIN;
    const rate = this.rates[this.stage];
    const step = envelopeStep(rate, clock);
    if (this.stage !== ATTACK) this.envelope = Math.min(SILENCE, this.envelope + step);
    else if (rate < 62) this.envelope += (~this.envelope * step) >> 4;
    const bend = this.hasVibrato ? (vibrato * (this.frequency >> 7)) >> 1 : 0;
    const speed = (((4 * this.frequency + bend) & 0xfff) << this.octave) >> 2;
    this.phase = (this.phase + ((speed * this.multiple) >> 1)) & 0xfffff;
  }

  // The wave's height at a step, in 14 bits with a sign.
  at(step, tremolo) {
    const quiet = this.envelope + this.level + (this.hasTremolo ? tremolo : 0);
    if (quiet >= SILENCE) return 0;
    const point = this.wave[step & 1023];
    const attenuation = (point & ~NEGATIVE) + 4 * quiet;
    const height = AMPLITUDES[attenuation & 255] >> (attenuation >> 8);
    return point & NEGATIVE ? -height : height;
  }

  output(modulation, tremolo) {
    return this.at((this.phase >> 10) + modulation, tremolo);
  }
}

function envelopeStep(rate, clock) {
  const speed = rate >> 2;
  if (speed === 0) return 0;
  if (speed === 15) return 8;
  if (speed >= 12) return FAST_STEPS[rate & 3][clock & 7] << (speed - 12);
  const wait = 11 - speed;
  return clock & ((1 << wait) - 1) ? 0 : SLOW_STEPS[rate & 3][(clock >> wait) & 7];
}

class Opl2 {
  registers = new Uint8Array(256);
  clock = 0;
  noise = 1;
  changed = true;
  // Each channel has a modulator and then a carrier.
  operators = Array.from({ length: 18 }, (_, index) => {
    const channel = index >> 1;
    return new OplOperator(channel, 8 * Math.floor(channel / 3) + (channel % 3) + 3 * (index & 1));
  });
  modulated = new Int32Array(18); // each modulator's last two outputs

  write(register, value) {
    this.registers[register] = value;
    this.changed = true;
    const press = (index, by, down) => {
      const operator = this.operators[index];
      operator.keys = down ? operator.keys | by : operator.keys & ~by;
    };
    if (register >= 0xb0 && register <= 0xb8)
      for (const half of [0, 1]) press(2 * (register - 0xb0) + half, BY_NOTE, value & 0x20);
    if (register === 0xbd) for (const [bit, index] of DRUM_OPERATORS) press(index, BY_DRUM, value & 0x20 && value & bit);
  }

  // The next sample, from -1 to 1.
  sample() {
    const { registers, operators } = this;
    if (this.changed) for (const operator of operators) operator.configure(registers);
    this.changed = false;
    const mode = registers[0xbd];
    const swing = this.clock % TREMOLO_PERIOD;
    const tremolo = (swing < TREMOLO_PERIOD / 2 ? swing : TREMOLO_PERIOD + 63 - swing) >> (mode & 0x80 ? 7 : 9);
    const vibrato = VIBRATO[(this.clock >> 10) & 7] >> (mode & 0x40 ? 0 : 1);
    this.clock++;
    const { noise } = this;
    this.noise = ((noise << 1) | (((noise >> 22) ^ (noise >> 8) ^ (noise >> 7) ^ noise) & 1)) & 0xffffff;
    for (let index = 0; index < 18; index++) operators[index].advance(this.clock, vibrato);
    const hasDrums = mode & 0x20;
    let sum = hasDrums ? 2 * this.drums(tremolo) : 0;
    for (let channel = 0; channel < (hasDrums ? 6 : 9); channel++) sum += this.voice(channel, tremolo);
    return Math.max(-1, Math.min(1, sum / 32768));
  }

  // A note hears its modulator a sample late. The bass drum hears it at once, and never adds it to the sound.
  voice(channel, tremolo, isDrum = false) {
    const setting = this.registers[0xc0 + channel];
    const feedback = (setting >> 1) & 7;
    const first = 2 * channel;
    const last = this.modulated[first];
    const looped = feedback ? (last + this.modulated[first + 1]) >> (10 - feedback) : 0;
    this.modulated[first + 1] = last;
    this.modulated[first] = this.operators[first].output(looped, tremolo);
    const carrier = this.operators[first + 1];
    if (!(setting & 1)) return carrier.output((isDrum ? this.modulated[first] : last) >> 1, tremolo) >> 1;
    return (carrier.output(0, tremolo) >> 1) + (isDrum ? 0 : last >> 1);
  }

  // The hi-hat, snare and cymbal jump between fixed points of their waves, driven by noise and two operators' phases.
  drums(tremolo) {
    const { 14: hiHat, 15: snare, 16: tomTom, 17: cymbal } = this.operators;
    const [one, other, noise] = [hiHat.phase >> 10, cymbal.phase >> 10, (this.noise >> 23) & 1];
    const ring = (((one >> 2) ^ (one >> 7)) | (one >> 3) | ((other >> 3) ^ (other >> 5))) & 1;
    const sum =
      hiHat.at((ring << 9) | (noise === ring ? 0xd0 : 0x34), tremolo) +
      snare.at((one & 0x100 ? 0x200 : 0x100) ^ (noise << 8), tremolo) +
      tomTom.output(0, tremolo) +
      cymbal.at((ring << 9) | 0x100, tremolo);
    return this.voice(6, tremolo, true) + (sum >> 1);
  }
}
