/* The twins of the codecs that games use. Each is named after its module, which explains the format. */

#include "streams.h"

#include "archives.h"
#include "lzhuf.h"

static PyObject *carmack(PyObject *module, PyObject *args) {
    enum { NEAR_TAG = 0xA7, FAR_TAG = 0xA8 };
    Input in = {0};
    Output out = {0};
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "y#n", &in.data, &in.size, &size)) return NULL;
    while (!out.failed && out.size < size) {
        unsigned count = next_byte(&in), high = next_byte(&in);
        int tagged = high == NEAR_TAG || high == FAR_TAG;
        if (!tagged || !count) {
            put_byte(&out, tagged ? next_byte(&in) : count);
            put_byte(&out, high);
        } else {
            Py_ssize_t place = next_byte(&in);
            if (high == FAR_TAG) place |= next_byte(&in) << 8;
            copy_match(&out, high == FAR_TAG ? out.size - 2 * place : 2 * place, 2 * count);
        }
        out.failed |= overrun(&in);
    }
    return finish(&out, 0, out.size);
}

static PyObject *rlew(PyObject *module, PyObject *args, PyObject *options) {
    static char *names[] = {"data", "size", "tag", NULL};
    Input in = {0};
    Output out = {0};
    Py_ssize_t size;
    int tag;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#ni", names, &in.data, &in.size, &size, &tag)) return NULL;
    while (!out.failed && out.size < size) {
        if (in.size - in.at < 2 || (in.data[in.at] | in.data[in.at + 1] << 8) != tag) {
            put_input(&out, &in, size - out.size > 1 ? 2 : 1);
        } else if (in.size - in.at < 6) {
            out.failed = 1;
        } else {
            const uint8_t *run = in.data + in.at;
            Py_ssize_t length = 2 * (run[2] | run[3] << 8);
            out.failed = length > size - out.size;
            uint8_t *at = extend(&out, length);
            for (Py_ssize_t index = 0; at && index < length; index++) at[index] = run[4 + (index & 1)];
            in.at += 6;
        }
    }
    return finish(&out, 0, size);
}

/* As in control.py. */
typedef struct {
    Input in;
    unsigned word, bits_left;
} Control;

static void load_word(Control *control) {
    control->word = next_byte(&control->in);
    control->word |= next_byte(&control->in) << 8;
    control->bits_left = 16;
}

static inline unsigned control_bit(Control *control) {
    unsigned bit = control->word & 1;
    control->word >>= 1;
    if (!--control->bits_left) load_word(control);
    return bit;
}

static PyObject *lzexe(PyObject *module, PyObject *args) {
    Control control = {0};
    Input *in = &control.in;
    Output out = {0};
    Py_ssize_t limit;
    if (!PyArg_ParseTuple(args, "y#n", &in->data, &in->size, &limit)) return NULL;
    load_word(&control);
    for (unsigned length = 0; length != 1 && !out.failed; out.failed |= overrun(in) || out.size > limit) {
        if (control_bit(&control)) {
            put_byte(&out, next_byte(in));
        } else if (!control_bit(&control)) {
            length = 2 + 2 * control_bit(&control);
            length += control_bit(&control);
            copy_match(&out, 256 - next_byte(in), length);
        } else {
            unsigned low = next_byte(in), high = next_byte(in);
            length = high & 7 ? (high & 7) + 2 : next_byte(in) + 1;
            if (length > 2) copy_match(&out, 8192 - (high >> 3 << 8 | low), length);
        }
    }
    return with_end(finish(&out, 0, out.size), in->at);
}

/* The tables are those of control.code_table. */
static inline unsigned control_code(Control *control, const Input *table, Output *out) {
    for (Py_ssize_t code = 1; code < table->size; code = 2 * code + control_bit(control))
        if (table->data[code]) return table->data[code] - 1u;
    out->failed = 1;
    return 0;
}

static PyObject *pklite(PyObject *module, PyObject *args, PyObject *options) {
    static char *names[] = {"data", "limit", "lengths", "high_bytes", "large", "extra", NULL};
    Control control = {0};
    Input *in = &control.in, lengths, high_bytes;
    Output out = {0};
    Py_ssize_t limit;
    int large, extra;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#ny#y#pp", names, &in->data, &in->size, &limit, &lengths.data,
                                     &lengths.size, &high_bytes.data, &high_bytes.size, &large, &extra))
        return NULL;
    load_word(&control);
    while (!(out.failed |= overrun(in) || out.size > limit)) {
        if (!control_bit(&control)) {
            put_byte(&out, next_byte(in) ^ (extra ? control.bits_left : 0));
            continue;
        }
        unsigned length = control_code(&control, &lengths, &out);
        if (!length) {
            unsigned code = next_byte(in);
            if (code == 255) break;
            if (code == 254 && large) continue;
            out.failed |= code >= 253;
            length = code + (large ? 25 : 10);
        }
        unsigned high = length == 2 ? 0 : control_code(&control, &high_bytes, &out);
        copy_match(&out, high << 8 | next_byte(in), length);
    }
    return with_end(finish(&out, 0, out.size), in->at);
}

static PyObject *lzw(PyObject *module, PyObject *args, PyObject *options) {
    enum { RESET = 256, END = 257, FIRST_FREE = 258, TABLE_SIZE = 4096 };
    static char *names[] = {"data", "size", "order", "early", NULL};
    /* Each string lies in the output already. */
    struct {
        Py_ssize_t start, length;
    } table[TABLE_SIZE], previous = {0, 0};
    Bits bits = {0};
    Output out = {0};
    Py_ssize_t size;
    const char *order;
    int early, width = 9, next = FIRST_FREE;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#nsi", names, &bits.data, &bits.size, &size, &order, &early))
        return NULL;
    bits.order = strcmp(order, "msb") ? LSB : MSB;
    while (unfinished(&out, size, &bits)) {
        int code = (int)read_bits(&bits, width);
        if (code == END) break;
        if (code == RESET) {
            next = FIRST_FREE, width = 9, previous.length = 0;
            continue;
        }
        if (previous.length && next < TABLE_SIZE) {
            table[next] = previous;
            table[next++].length++;
            if (next + (int64_t)early == 1 << width && width < 12) width++;
        }
        previous.start = out.size;
        if (code < RESET) put_byte(&out, (unsigned)code);
        else if (code < next) copy_match(&out, out.size - table[code].start, table[code].length);
        else out.failed = 1;
        previous.length = out.size - previous.start;
    }
    out.failed |= remaining(&bits) < 0 || (out.size >= size && remaining(&bits) > 80);
    return finish(&out, 0, size);
}

static PyObject *stacpack(PyObject *module, PyObject *args) {
    Bits bits = {.order = MSB};
    Output out = {0};
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "y#n", &bits.data, &bits.size, &size)) return NULL;
    while (unfinished(&out, size, &bits)) {
        if (!read_bits(&bits, 1)) {
            put_byte(&out, read_bits(&bits, 8));
            continue;
        }
        Py_ssize_t distance = read_bits(&bits, read_bits(&bits, 1) ? 7 : 11), length = 2 + read_bits(&bits, 2);
        if (length == 5) length += read_bits(&bits, 2);
        for (unsigned group = length == 8 ? 15 : 0; group == 15;) length += group = read_bits(&bits, 4);
        copy_match(&out, distance, length);
    }
    return finish(&out, 0, out.size);
}

static PyObject *dcl(PyObject *module, PyObject *args) {
    enum { LITERALS, LENGTHS, DISTANCES, CODES, END_LENGTH = 519 };
    static const int symbols[CODES] = {256, 16, 64};
    Bits bits = {.order = LSB};
    Output out = {0};
    const uint8_t *lengths[CODES];
    Py_ssize_t size, counts[CODES];
    if (!PyArg_ParseTuple(args, "y#ny#y#y#", &bits.data, &bits.size, &size, &lengths[0], &counts[0], &lengths[1],
                          &counts[1], &lengths[2], &counts[2]))
        return NULL;
    int coded = (int)read_bits(&bits, 8), low_bits = (int)read_bits(&bits, 8);
    Lookup *codes = malloc(CODES * sizeof *codes);
    out.failed = !codes || coded > 1 || low_bits < 4 || low_bits > 6;
    for (int code = coded ? LITERALS : LENGTHS; code < CODES && !out.failed; code++)
        out.failed = counts[code] != symbols[code] || !fill_lookup(&codes[code], lengths[code], symbols[code], LSB, 1);
    while (unfinished(&out, size, &bits)) {
        if (!read_bits(&bits, 1)) {
            put_byte(&out, coded ? (unsigned)read_symbol(&bits, &codes[LITERALS], &out) : read_bits(&bits, 8));
            continue;
        }
        int step = read_symbol(&bits, &codes[LENGTHS], &out), extra = step ? low_bits : 2;
        int length = step < 8 ? step + 2 : 8 + (1 << (step - 7)) + (int)read_bits(&bits, step - 7);
        if (length == END_LENGTH) break;
        Py_ssize_t high = read_symbol(&bits, &codes[DISTANCES], &out);
        copy_match(&out, (high << extra | read_bits(&bits, extra)) + 1, length);
    }
    free(codes);
    out.failed |= remaining(&bits) < 0;
    return finish(&out, 0, out.size);
}

KERNEL(POSITIONAL(carmack), WITH_KEYWORDS(rlew), POSITIONAL(lzexe), WITH_KEYWORDS(lzw), POSITIONAL(stacpack),
       POSITIONAL(dcl), WITH_KEYWORDS(pklite), WITH_KEYWORDS(lzhuf),
       WITH_KEYWORDS(lh5), POSITIONAL(arj4), WITH_KEYWORDS(implode), POSITIONAL(deflate64))
