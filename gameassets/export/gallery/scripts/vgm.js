// One of our VGM files as a tune: something with a `rate`, a length in `samples`, `seek(sample)` and `fill(block)`.

const VGM_RATE = 44100;
const [VGM_WRITE, VGM_WAIT] = [0x5a, 0x61];
const VGM_DATA_OFFSET = 0x34;

class VgmTune {
  rate = OPL_RATE;
  writes = []; // sample, register, value

  constructor(bytes) {
    const view = new DataView(bytes.buffer);
    const now = () => Math.round((waited * OPL_RATE) / VGM_RATE);
    let waited = 0;
    let at = VGM_DATA_OFFSET + view.getUint32(VGM_DATA_OFFSET, true);
    for (; bytes[at] === VGM_WRITE || bytes[at] === VGM_WAIT; at += 3) {
      if (bytes[at] === VGM_WRITE) this.writes.push([now(), bytes[at + 1], bytes[at + 2]]);
      else waited += view.getUint16(at + 1, true);
    }
    this.samples = now();
    this.seek(0);
  }

  seek(sample) {
    this.chip = new Opl2();
    this.position = sample;
    for (this.next = 0; this.writes[this.next]?.[0] < sample; this.next++)
      this.chip.write(...this.writes[this.next].slice(1));
  }

  fill(block) {
    const { chip, writes } = this;
    for (let index = 0; index < block.length; index++, this.position++) {
      while (this.next < writes.length && writes[this.next][0] <= this.position) {
        const [, register, value] = writes[this.next++];
        chip.write(register, value);
        // The chip sees keys once a sample, so a release and a new note need a sample between them.
        if (register >= 0xb0 && register <= 0xbd) break;
      }
      block[index] = chip.sample();
    }
  }
}
