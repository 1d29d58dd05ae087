// Reads a standard MIDI file.

const [META, SET_TEMPO] = [0xff, 0x51];
const DEFAULT_TEMPO = 500000; // microseconds a beat

function* trackEvents(bytes) {
  let [at, tick, running] = [0, 0, 0];
  const varying = () => {
    let value = 0;
    do value = value * 128 + (bytes[at] & 127);
    while (bytes[at++] & 128);
    return value;
  };
  while (at < bytes.length) {
    tick += varying();
    const status = bytes[at] & 128 ? bytes[at++] : running;
    const type = status === META ? bytes[at++] : null;
    const length = status >= 0xf0 ? varying() : status >> 5 === 6 ? 1 : 2;
    if (status < 0xf0) running = status;
    yield { tick, status, type, data: bytes.subarray(at, (at += length)) };
  }
}

// The events of all tracks in order, each with its time in `seconds`.
function readMidi(bytes) {
  const view = new DataView(bytes.buffer);
  const ticksPerBeat = view.getUint16(12);
  const events = [];
  for (let at = 8 + view.getUint32(4); at + 8 <= bytes.length; at += 8 + view.getUint32(at + 4))
    for (const event of trackEvents(bytes.subarray(at + 8, at + 8 + view.getUint32(at + 4)))) events.push(event);
  events.sort((one, other) => one.tick - other.tick);
  let [tempo, tick, seconds] = [DEFAULT_TEMPO, 0, 0];
  for (const event of events) {
    event.seconds = seconds += ((event.tick - tick) * tempo) / ticksPerBeat / 1e6;
    tick = event.tick;
    if (event.type === SET_TEMPO) tempo = event.data.reduce((value, byte) => value * 256 + byte, 0);
  }
  return events;
}
