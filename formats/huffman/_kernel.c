/* The inner loops of loops.py in C: the same functions with the same results. Streams are LSB first. */

#include "../kernel.h"

enum { STOP = 256, NODE = 257, STOPPED = -1, MAX_NODES = 1024, MAX_CODE = 320 };
enum { WINDOW = 12, WINDOW_MASK = (1 << WINDOW) - 1, PER_ENTRY = 4, PER_LOAD = 4 };
/* A lane's length is a multiple of 1 to 8, which keeps codes of one length in step. It may overshoot by one `advance`. */
enum { LANES = 4, LANE_BITS = 840 * 20, LANE_SLACK = 2 * MAX_NODES, MOST_ASTRAY = 1024 };

static void free_table(PyObject *capsule) { free(PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))); }

/* Hands a table to Python, or drops it if filling it raised an error. */
static PyObject *wrap_table(void *table, const char *name) {
    PyObject *capsule = PyErr_Occurred() ? NULL : PyCapsule_New(table, name, free_table);
    if (!capsule) free(table);
    return capsule;
}

/* Decoding */

typedef struct {
    /* Per window of input: the whole symbols in it, how many, and their bits. No bits: walk the tree. */
    uint8_t bits[1 << WINDOW];
    uint8_t count[1 << WINDOW];
    uint8_t symbols[1 << WINDOW][PER_ENTRY];
    uint16_t branches[2 * MAX_NODES];
    int root;
} DecodeTable;

static void fill_windows(DecodeTable *table) {
    for (int window = 0; window <= WINDOW_MASK; window++) {
        int node = table->root;
        for (int bit = 0; bit < WINDOW && table->count[window] < PER_ENTRY; bit++) {
            int branch = table->branches[2 * node + (window >> bit & 1)];
            if (branch == STOP) break;
            node = branch < STOP ? table->root : branch - NODE;
            if (branch < STOP) {
                table->symbols[window][table->count[window]++] = (uint8_t)branch;
                table->bits[window] = (uint8_t)(bit + 1);
            }
        }
    }
}

static PyObject *decode_table(PyObject *module, PyObject *branches) {
    Py_ssize_t size = PySequence_Size(branches);
    if (size < 2 || size > 2 * MAX_NODES || size % 2) return PyErr_Format(PyExc_ValueError, "bad number of branches");
    DecodeTable *table = calloc(1, sizeof *table);
    if (!table) return PyErr_NoMemory();
    for (Py_ssize_t index = 0; index < size && !PyErr_Occurred(); index++) {
        PyObject *item = PySequence_GetItem(branches, index);
        long branch = item ? PyLong_AsLong(item) : -1;
        Py_XDECREF(item);
        if (branch < 0 || branch >= NODE + index / 2) PyErr_SetString(PyExc_ValueError, "a child must precede its parent");
        table->branches[index] = (uint16_t)branch;
    }
    table->root = (int)(size / 2 - 1);
    if (!PyErr_Occurred()) fill_windows(table);
    return wrap_table(table, "decode table");
}

typedef struct {
    size_t bit;
    uint8_t *out;
    int node;
} Cursor;

/* One symbol, bit by bit. It ends inside the tree if the input runs out. */
static inline void walk(const DecodeTable *table, const uint8_t *data, size_t end, Cursor *at) {
    while (at->bit < end) {
        int branch = table->branches[2 * at->node + (data[at->bit >> 3] >> (at->bit & 7) & 1)];
        at->bit++;
        if (branch >= NODE) {
            at->node = branch - NODE;
            continue;
        }
        at->node = branch == STOP ? STOPPED : table->root;
        if (branch < STOP) *at->out++ = (uint8_t)branch;
        return;
    }
}

/* Several windows from one load. Needs 64 bits of input and PER_LOAD * PER_ENTRY bytes of room.
   A window with no whole symbol stalls the rest; the result says whether the last one moved. */
static inline int leap(const DecodeTable *table, const uint8_t *data, Cursor *at) {
    uint64_t held = load64(data + (at->bit >> 3)) >> (at->bit & 7);
    unsigned bits = 0;
    for (int turn = 0; turn < PER_LOAD; turn++) {
        size_t window = held & WINDOW_MASK;
        bits = table->bits[window];
        memcpy(at->out, table->symbols[window], PER_ENTRY);
        at->out += table->count[window];
        at->bit += bits;
        held >>= bits;
    }
    return bits != 0;
}

static Cursor run(const DecodeTable *table, const uint8_t *data, size_t end, Cursor at, const uint8_t *full) {
    while (at.node != STOPPED && at.bit < end && at.out < full) {
        if (at.node == table->root)
            while (end - at.bit >= 64 && full - at.out > PER_LOAD * PER_ENTRY && leap(table, data, &at)) {}
        walk(table, data, end, &at);
    }
    return at;
}

/* Each lookup waits for the one before it, so several lanes of the input are decoded side by side. All but the
   first start at a guess. A Huffman stream soon falls into step, and from there on the lane is right. */

typedef struct {
    Cursor start, at;
} Lane;

static inline void advance(const DecodeTable *table, const uint8_t *data, size_t end, Cursor *at) {
    if (!leap(table, data, at)) walk(table, data, end, at);
}

/* Until one lane has had its share, or meets STOP. */
static void race(const DecodeTable *table, const uint8_t *data, size_t end, Lane lanes[LANES]) {
    Cursor a = lanes[0].at, b = lanes[1].at, c = lanes[2].at, d = lanes[3].at;
    size_t last = a.bit + LANE_BITS;
    while ((a.node | b.node | c.node | d.node) >= 0 && a.bit < last && b.bit < last + LANE_BITS &&
           c.bit < last + 2 * LANE_BITS && d.bit < last + 3 * LANE_BITS) {
        advance(table, data, end, &a);
        advance(table, data, end, &b);
        advance(table, data, end, &c);
        advance(table, data, end, &d);
    }
    lanes[0].at = a, lanes[1].at = b, lanes[2].at = c, lanes[3].at = d;
}

/* Decode up to the lane, and on until both end a symbol at the same bit. Then take the rest of the lane. */
static Cursor join(const DecodeTable *table, const uint8_t *data, size_t end, Cursor at, const Lane *lane) {
    Cursor guess = lane->start;
    while (at.node != STOPPED && at.bit + 64 < guess.bit) advance(table, data, end, &at);
    size_t last = guess.bit + MOST_ASTRAY < lane->at.bit ? guess.bit + MOST_ASTRAY : lane->at.bit;
    while (at.node != STOPPED && at.bit < last && guess.bit < last) {
        if (at.bit == guess.bit) {
            size_t count = (size_t)(lane->at.out - guess.out);
            memcpy(at.out, guess.out, count);
            return (Cursor){lane->at.bit, at.out + count, lane->at.node};
        }
        walk(table, data, end, at.bit < guess.bit ? &at : &guess);
    }
    return at;
}

/* As far as the input and the room are ample. A byte costs a bit at least, so both are counted in bits. */
static Cursor run_lanes(const DecodeTable *table, const uint8_t *data, size_t end, Cursor at, const uint8_t *full) {
    enum { AMPLE = LANES * LANE_BITS + 2 * LANE_SLACK };
    if (end - at.bit < 2 * AMPLE || full - at.out < 2 * AMPLE) return at;
    uint8_t *aside = malloc((LANES - 1) * (LANE_BITS + LANE_SLACK));
    walk(table, data, end, &at);
    while (aside && at.node != STOPPED && end - at.bit >= AMPLE && full - at.out >= AMPLE) {
        Lane lanes[LANES] = {{at, at}};
        for (int lane = 1; lane < LANES; lane++) {
            Cursor start = {at.bit + lane * LANE_BITS, aside + (lane - 1) * (LANE_BITS + LANE_SLACK), table->root};
            lanes[lane] = (Lane){start, start};
        }
        race(table, data, end, lanes);
        at = lanes[0].at;
        for (int lane = 1; lane < LANES; lane++) at = join(table, data, end, at, &lanes[lane]);
    }
    free(aside);
    return at;
}

static PyObject *decode(PyObject *module, PyObject *args) {
    PyObject *capsule, *result = NULL;
    Py_buffer data;
    Py_ssize_t bit, limit;
    int node;
    if (!PyArg_ParseTuple(args, "Oy*nin", &capsule, &data, &bit, &node, &limit)) return NULL;
    const DecodeTable *table = PyCapsule_GetPointer(capsule, "decode table");
    uint8_t *out = NULL;
    if (!table) goto done;
    if (data.len > PY_SSIZE_T_MAX / 8 || bit < 0 || bit > 8 * data.len || node < 0 || node > table->root || limit < 0) {
        PyErr_SetString(PyExc_ValueError, "position out of range");
        goto done;
    }
    if (limit > 8 * data.len) limit = 8 * data.len;
    if (!(out = malloc((size_t)limit + 1))) {
        PyErr_NoMemory();
        goto done;
    }
    Cursor at = {(size_t)bit, out, node};
    Py_BEGIN_ALLOW_THREADS
    at = run_lanes(table, data.buf, 8 * (size_t)data.len, at, out + limit);
    at = run(table, data.buf, 8 * (size_t)data.len, at, out + limit);
    Py_END_ALLOW_THREADS
    result = Py_BuildValue("Nni", PyBytes_FromStringAndSize((char *)out, at.out - out), (Py_ssize_t)at.bit, at.node);
done:
    free(out);
    PyBuffer_Release(&data);
    return result;
}

/* Encoding */

typedef struct {
    uint32_t words[MAX_CODE / 32][256]; /* each code, 32 bits at a time */
    uint16_t length[256];
    size_t longest;
} EncodeTable;

static PyObject *encode_table(PyObject *module, PyObject *codes) {
    EncodeTable *table = calloc(1, sizeof *table);
    if (!table) return PyErr_NoMemory();
    for (int byte = 0; byte < 256 && !PyErr_Occurred(); byte++) {
        Py_ssize_t length = 0;
        PyObject *item = PySequence_GetItem(codes, byte);
        const char *code = item ? PyUnicode_AsUTF8AndSize(item, &length) : NULL;
        if (code && length > MAX_CODE) {
            PyErr_SetString(PyExc_ValueError, "code too long");
        } else if (code) {
            for (Py_ssize_t bit = 0; bit < length; bit++)
                table->words[bit / 32][byte] |= (uint32_t)(code[bit] == '1') << bit % 32;
            table->length[byte] = (uint16_t)length;
            if ((size_t)length > table->longest) table->longest = (size_t)length;
        }
        Py_XDECREF(item);
    }
    return wrap_table(table, "encode table");
}

typedef struct {
    uint8_t *out;
    uint64_t pending;
    unsigned count; /* below 8 between calls of put */
} Sink;

/* Up to 56 bits. Writes 8 bytes whatever it keeps. */
static inline void put(Sink *sink, uint64_t bits, unsigned length) {
    sink->pending |= bits << sink->count;
    sink->count += length;
    store64(sink->out, sink->pending);
    sink->out += sink->count >> 3;
    sink->pending >>= sink->count & ~7u;
    sink->count &= 7;
}

static Sink put_all(const EncodeTable *table, const uint8_t *data, size_t size, Sink sink) {
    size_t at = 0;
    if (table->longest <= 28) {
        for (; at + 2 <= size; at += 2) {
            unsigned first = table->length[data[at]];
            uint64_t both = table->words[0][data[at]] | (uint64_t)table->words[0][data[at + 1]] << first;
            put(&sink, both, first + table->length[data[at + 1]]);
        }
    }
    for (; at < size; at++)
        for (int left = table->length[data[at]], word = 0; left > 0; left -= 32, word++)
            put(&sink, table->words[word][data[at]], left < 32 ? (unsigned)left : 32);
    return sink;
}

static PyObject *encode(PyObject *module, PyObject *args) {
    PyObject *capsule, *result = NULL;
    Py_buffer data;
    int pending, count;
    if (!PyArg_ParseTuple(args, "Oy*ii", &capsule, &data, &pending, &count)) return NULL;
    const EncodeTable *table = PyCapsule_GetPointer(capsule, "encode table");
    uint8_t *out = NULL;
    if (!table) goto done;
    if (count < 0 || count > 7 || pending < 0 || pending >> count) {
        PyErr_SetString(PyExc_ValueError, "pending bits out of range");
        goto done;
    }
    size_t groups = (size_t)data.len / 8 + 1;
    if (groups > PY_SSIZE_T_MAX / MAX_CODE || !(out = malloc(groups * table->longest + 16))) {
        PyErr_NoMemory();
        goto done;
    }
    Sink sink = {out, (uint64_t)pending, (unsigned)count};
    Py_BEGIN_ALLOW_THREADS
    sink = put_all(table, data.buf, (size_t)data.len, sink);
    Py_END_ALLOW_THREADS
    result = Py_BuildValue("Nii", PyBytes_FromStringAndSize((char *)out, sink.out - out), (int)sink.pending, (int)sink.count);
done:
    free(out);
    PyBuffer_Release(&data);
    return result;
}

static PyObject *count_bytes(PyObject *module, PyObject *source) {
    Py_buffer data;
    if (PyObject_GetBuffer(source, &data, PyBUF_SIMPLE) < 0) return NULL;
    size_t counts[4][256] = {{0}}; /* four tallies, so that a run of one byte does not wait on itself */
    const uint8_t *bytes = data.buf;
    Py_ssize_t at = 0, size = data.len;
    Py_BEGIN_ALLOW_THREADS
    for (; at + 4 <= size; at += 4)
        for (int lane = 0; lane < 4; lane++) counts[lane][bytes[at + lane]]++;
    for (; at < size; at++) counts[0][bytes[at]]++;
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&data);
    PyObject *list = PyList_New(256);
    for (int byte = 0; list && byte < 256; byte++) {
        PyObject *total = PyLong_FromSize_t(counts[0][byte] + counts[1][byte] + counts[2][byte] + counts[3][byte]);
        if (!total || PyList_SetItem(list, byte, total) < 0) Py_CLEAR(list);
    }
    return list;
}

KERNEL({"decode_table", decode_table, METH_O, NULL}, POSITIONAL(decode), {"encode_table", encode_table, METH_O, NULL},
       POSITIONAL(encode), {"count_bytes", count_bytes, METH_O, NULL})
