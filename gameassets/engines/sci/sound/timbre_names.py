"""Which General MIDI sound a custom timbre's name suggests. The table is model-labelled.

A name has ten characters at most, so many vowels are optional. Only its letters are matched,
and the first row that fits wins.
"""

import re

from gameassets.engines.sci.sound import mt32
from gameassets.engines.sci.sound.general_midi import Instrument, instrument

_WORDS = (
    # Effects whose names hold an instrument's.
    ("foghorn|carhorn|shiphorn", "Tuba"),
    ("phone$|^phone|^tele?ph|busysig|dialtone", "Telephone Ring"),
    ("wa?te?rfall|whitewat|wavecrash|(beach|big|ocean|sea)wave", "Seashore"),
    ("rev.*cym|cym.*(swell|roll|rev)", "Reverse Cymbal/Crash Cymbal 2"),
    ("orch.*hit|orchst", "Orchestra Hit"),
    # Drums.
    ("steeldr", "Steel Drums"),
    ("timp|kettle", "Timpani/Low Floor Tom"),
    ("rim", "Side Stick"),
    ("taiko|tabor|bodhr|wardr", "Taiko Drum/Low Floor Tom"),
    ("sna?re|snr", "Snare"),
    ("kick|ba?ssdr|bd$", "Bass Drum"),
    ("open.*hat", "Open Hi-hat"),
    ("hihat|^hat", "Closed Hi-hat"),
    ("^ride", "Ride Cymbal"),
    ("fi?nge?rcym|tria?ngle", "Open Triangle"),
    ("cym", "Crash Cymbal"),
    ("gong|tamtam", "Chinese Cymbal"),
    ("tamb|sleigh|jingle", "Tambourine"),
    ("cowbe?l", "Cowbell"),
    ("conga|tabla", "Melodic Tom/High Conga"),
    ("bongo", "Melodic Tom/High Bongo"),
    ("timbal", "High Timbale"),
    ("shaker|maraca|cabasa|rattle", "Maracas"),
    ("clave|castan|snap", "Claves"),
    ("appla?u?s|clapping|crowd|cheer", "Applause/Hand Clap"),
    ("clap", "Hand Clap"),
    ("^tom(?!b)|(?<!bot)(?<!phan)toms?$|drum", "Melodic Tom/Low-mid Tom"),
    # Winds.
    ("ba?ssoo?n|bsn", "Bassoon"),
    ("re?co?rde?r", "Recorder"),
    ("pan(fl|pi)", "Pan Flute"),
    ("picc", "Piccolo"),
    ("shaku", "Shakuhachi"),
    ("ocarina", "Ocarina"),
    ("flu?te|fife|^flt", "Flute"),
    ("wh?i?stl|whis", "Whistle/Long Whistle"),
    ("calliop", "Calliope Lead"),
    ("bagp", "Bagpipe"),
    ("bottle", "Blown Bottle"),
    ("cla?ri?ne?t|^clar", "Clarinet"),
    ("eng.*ho?rn", "English Horn"),
    ("oboe|shawm|kru?m|crumh|reed", "Oboe"),
    ("sop.*sax", "Soprano Sax"),
    ("ten.*sax", "Tenor Sax"),
    ("bari.*sax", "Baritone Sax"),
    ("sax", "Alto Sax"),
    ("harmonica|mouth", "Harmonica"),
    ("accord|squeeze", "Accordion"),
    # Brass.
    ("mute.*(tr|tp)", "Muted Trumpet"),
    ("tru?m?pe?t|tpt|trump|bugle|cornet|fanfare", "Trumpet"),
    ("tr?o?m?bo?ne|tromb|sackb", "Trombone"),
    ("tuba", "Tuba"),
    ("syn.*bra?s", "Synth Brass 1"),
    ("brass|brs", "Brass Section"),
    ("ho?rn", "French Horn"),
    # Basses.
    ("basspi?z|pi?z.*bass|aco?u?.*bass|(up|str).*bass", "Acoustic Bass"),
    ("contra", "Contrabass"),
    ("slapb", "Slap Bass 1"),
    ("fre?tle?s", "Fretless Bass"),
    ("(syn|mini|moog|stab|saw).*bass", "Synth Bass 1"),
    ("bass", "Fingered Bass"),
    # Keyboards.
    ("harpsi|hrpsi|hpsi|spinet", "Harpsichord"),
    ("clavi|^clav", "Clavinet"),
    ("honky|saloon", "Honky-tonk Piano"),
    ("ele?c?.*(pia|pno)|^e(pia|pno)|rhodes|wurl", "Electric Piano 1"),
    ("pi?a?no(?!is)", "Grand Piano"),
    ("(pipe|church|cath).*org", "Church Organ"),
    ("orga?n|org$|hammond", "Drawbar Organ"),
    ("cele?st", "Celesta"),
    ("mu?si?c?box", "Music Box"),
    # Strings.
    ("pizz", "Pizzicato Strings"),
    ("trem", "Tremolo Strings"),
    ("fiddle", "Fiddle"),
    ("viola", "Viola"),
    ("viol|vln", "Violin"),
    ("cell[oi]", "Cello"),
    ("syn.*str", "Synth Strings 1"),
    ("stri?ng|strse?c|^strs?$|orch", "Strings"),
    ("(dirt|dist|fuzz|rock|heavy|metal).*(gtr|gui)", "Distortion Guitar"),
    ("mute.*(gtr|gui)", "Muted Guitar"),
    ("(ele?c|jazz).*(gtr|gui)", "Clean Guitar"),
    ("(steel|folk).*(gtr|gui)|mandol", "Steel Guitar"),
    ("gtr|guit|lute|nylon", "Nylon Guitar"),
    ("banjo", "Banjo"),
    ("sitar", "Sitar"),
    ("koto", "Koto"),
    ("dulci|zither|psalt", "Dulcimer"),
    ("harp|lyre", "Harp"),
    # Tuned percussion.
    ("glock", "Glockenspiel"),
    ("vibe|vibra", "Vibraphone"),
    ("marimb", "Marimba"),
    ("xylo", "Xylophone"),
    ("kalimb", "Kalimba"),
    ("(tub|church|clang|big).*be?ll|toll", "Tubular Bells/Ride Bell"),
    ("bell|bel$|chime|tinkl|coin|^ding", "Tinkle Bell/Open Triangle"),
    # Voices and synthesisers.
    ("cho?ir|chora|choru|angel|aah", "Choir Aahs"),
    ("vox|voice|ooh", "Voice Oohs"),
    ("fanta", "New Age Pad"),
    ("so?u?ndtra?c?k", "Soundtrack"),
    ("atmos", "Atmosphere"),
    ("squa?re?|sqr|pulse|beep|blip|bleep|game|pacman|chip|compu|alarm|buzz", "Square Lead"),
    ("^saw|saw(w|t)|lead|solo", "Sawtooth Lead"),
    ("sine|triwave|^owl|hoot|wolf|howl|siren|sonar|^fall|(?<!foot)fall$", "Ocarina"),
    ("sweep|filter|buildup", "Sweep Pad"),
    ("pad|dron|warm", "Warm Pad"),
    ("synth|^syn|ppg|moog|poly", "Polysynth Pad"),
    ("magic|dazzle|sparkl|twinkl|shimmer|vanish|disapp|crystal|glass|vase", "Crystal/Open Triangle"),
    ("laser|zap|phase|field|scifi|shock|vapori|warp|beam|trek|droid|robot", "Sci-fi"),
    # Noises.
    ("bird|tweet|chirp|cricket|frog|swa?mp|sque[ae]k|meep", "Bird Tweet/Short Whistle"),
    ("gun|shot|explo|blast|boom|bomb|thunder|bolt|cannon|silencer|crash", "Gunshot/Crash Cymbal"),
    (
        "engine|motor|prop|copter|heli|^jet|flyby|grind|hydr[oa]|machin|elecgen|rumble|quake|(take|lift)off",
        "Helicopter",
    ),
    ("bubbl|drip|drop|gulp|gurgl|boing|jacuz|plop", "Woodblock/Muted Cuica"),
    (
        "ocean|^sea|surf|wave|wind|rain|storm|stream|river|wa?te?r|shower|splash|raft|sink|toilet|fount|^gale",
        "Seashore/Cabasa",
    ),
    ("flame|fire|flare|crackl|sizzl|steam|hiss|noise|^air|breath|inhale|poof|pft|spit|squirt", "Breath Noise/Cabasa"),
    ("swish|swoosh|whoosh|snore|kiss|lasso|spin|skat", "Breath Noise/Cabasa"),
    ("creak|skid|scr[ae]?t?c?h|scrth|scrape", "Fret Noise/Long Guiro"),
    ("sword|armou?r|clang|clank|anvil|hammer|knife|metal|chain", "Agogo/High Agogo"),
    ("door|slam|gate|portc|thud|thump|punch|hit|splat|clunk|chunk|tumble|heart|stone", "Taiko Drum/Bass Drum"),
    ("wood|blo[cx]|knock|horse|hoof|foot|step|lock|click|tick|type|chop|dice|box", "Woodblock/High Wood Block"),
)
_TABLE = [(words, instrument(names)) for words, names in _WORDS]
# Composers signed their timbres with two capitals at the end, as in "Flute   MS" and "BassoonKA".
_INITIALS = re.compile(r"(?<=[a-z0-9 ])(MS|KA)(?=[0-9 ]*$)")


def _letters(name: str) -> str:
    return re.sub(r"[^a-z]", "", name.lower())


_BUILT_IN = {_letters(drum.name): Instrument(drum=drum.keys[0]) for drum in mt32.DRUMS}
_BUILT_IN |= {_letters(preset.name): preset.instrument for preset in reversed(mt32.PRESETS)}


def suggested_by(name: str) -> Instrument | None:
    """Many a custom timbre is a built-in one, retouched, and still has its name."""
    letters = _letters(_INITIALS.sub("", name))
    return _BUILT_IN.get(letters) or next((found for words, found in _TABLE if re.search(words, letters)), None)
