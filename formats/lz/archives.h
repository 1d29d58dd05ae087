/* The twins of the codecs that archives use, which may have megabytes to decode. */

/* Three lookups, or NULL with the output failed. */
static Lookup *new_lookups(Output *out) {
    Lookup *lookups = malloc(3 * sizeof *lookups);
    out->failed |= !lookups;
    return lookups;
}

static void set_code(Lookup *lookup, const uint8_t *lengths, int symbols, const Bits *bits, Output *out) {
    if (!out->failed) out->failed = !fill_lookup(lookup, lengths, symbols, bits->order, 0);
}

/* A code of one symbol, which takes no bits. */
static void set_lone(Lookup *lookup, unsigned symbol, unsigned symbols, Output *out) {
    out->failed |= symbol >= symbols;
    lookup->width = 0;
    lookup->entries[0] = (uint16_t)((symbol + 1) << LENGTH_BITS);
}

static void lh5_small_code(Lookup *code, Bits *bits, int count_bits, int symbols, int gap, Output *out) {
    uint8_t lengths[32 + 3] = {0};
    int count = (int)read_bits(bits, count_bits), filled = 0;
    if (!count) {
        set_lone(code, read_bits(bits, count_bits), (unsigned)symbols, out);
        return;
    }
    while (filled < count) {
        unsigned length = read_bits(bits, 3);
        while (7 <= length && length <= LONGEST_CODE && read_bits(bits, 1)) length++;
        out->failed |= length && filled >= symbols;
        lengths[filled++] = (uint8_t)length;
        if (gap && filled == 3) filled += (int)read_bits(bits, 2);
    }
    set_code(code, lengths, filled, bits, out);
}

static void lh5_token_code(Lookup *code, Lookup *length_code, Bits *bits, Output *out) {
    enum { TOKENS = 510, LENGTH_SYMBOLS = 19 };
    uint8_t lengths[512] = {0};
    lh5_small_code(length_code, bits, 5, LENGTH_SYMBOLS, 1, out);
    unsigned count = read_bits(bits, 9);
    if (!count) {
        set_lone(code, read_bits(bits, 9), TOKENS, out);
        return;
    }
    for (unsigned filled = 0; filled < count && !out->failed;) {
        int symbol = read_symbol(bits, length_code, out);
        if (symbol > 2) lengths[filled++] = (uint8_t)(symbol - 2);
        else filled += symbol == 0 ? 1 : symbol == 1 ? 3 + read_bits(bits, 4) : 20 + read_bits(bits, 9);
    }
    set_code(code, lengths, TOKENS, bits, out);
}

static PyObject *lh5(PyObject *module, PyObject *args, PyObject *options) {
    enum { WINDOW = 1 << 16, TO_LENGTH = 253, DISTANCE_SYMBOLS = 17 };
    static char *names[] = {"data", "size", "count_bits", NULL};
    Bits bits = {.order = MSB};
    Output out = {0};
    Py_ssize_t size;
    int count_bits = 4;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#n|i", names, &bits.data, &bits.size, &size, &count_bits))
        return NULL;
    if (count_bits < 4 || count_bits > 5 || size > PY_SSIZE_T_MAX - WINDOW) Py_RETURN_NONE;
    Lookup *codes = new_lookups(&out);
    put_run(&out, ' ', WINDOW);
    for (unsigned left = 0; unfinished(&out, WINDOW + size, &bits); left--) {
        if (!left) {
            left = ((read_bits(&bits, 16) - 1) & 0xFFFF) + 1;
            lh5_token_code(&codes[0], &codes[1], &bits, &out);
            lh5_small_code(&codes[1], &bits, count_bits, DISTANCE_SYMBOLS, 0, &out);
            if (out.failed) break;
        }
        int symbol = read_symbol(&bits, &codes[0], &out);
        if (symbol < 256) {
            put_byte(&out, (unsigned)symbol);
            continue;
        }
        int step = read_symbol(&bits, &codes[1], &out);
        unsigned distance = step > 1 ? 1u << (step - 1) | read_bits(&bits, step - 1) : (unsigned)step;
        copy_match(&out, distance + 1, symbol - TO_LENGTH);
    }
    free(codes);
    return finish(&out, WINDOW, WINDOW + size);
}

static inline Py_ssize_t arj_number(Bits *bits, int narrowest, int widest) {
    int width = narrowest;
    while (width < widest && read_bits(bits, 1)) width++;
    return (1 << width) - (1 << narrowest) + read_bits(bits, width);
}

static PyObject *arj4(PyObject *module, PyObject *args) {
    Bits bits = {.order = MSB};
    Output out = {0};
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "y#n", &bits.data, &bits.size, &size)) return NULL;
    while (unfinished(&out, size, &bits)) {
        Py_ssize_t length = arj_number(&bits, 0, 7);
        if (length) copy_match(&out, arj_number(&bits, 9, 13) + 1, length + 2);
        else put_byte(&out, read_bits(&bits, 8));
    }
    return finish(&out, 0, size);
}

static void implode_code(Lookup *code, Bits *bits, int symbols, Output *out) {
    uint8_t lengths[256 * 16];
    int filled = 0, room = 1 << LONGEST_CODE;
    for (unsigned runs = read_bits(bits, 8) + 1; runs; runs--) {
        int length = (int)read_bits(bits, 4) + 1, count = (int)read_bits(bits, 4) + 1;
        memset(lengths + filled, length, (size_t)count);
        filled += count;
        room -= count << (LONGEST_CODE - length);
    }
    if (!out->failed) out->failed = filled != symbols || room || !fill_lookup(code, lengths, symbols, LSB, 1);
}

static PyObject *implode(PyObject *module, PyObject *args, PyObject *options) {
    enum { LITERALS, LENGTHS, DISTANCES, WINDOW = 8192, LONG_MATCH = 63 };
    static char *names[] = {"data", "size", "wide", "coded", NULL};
    Bits bits = {.order = LSB};
    Output out = {0};
    Py_ssize_t size;
    int wide = 0, coded = 0;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#n|pp", names, &bits.data, &bits.size, &size, &wide, &coded))
        return NULL;
    if (size > PY_SSIZE_T_MAX - WINDOW) Py_RETURN_NONE;
    Lookup *codes = new_lookups(&out);
    for (int code = coded ? LITERALS : LENGTHS; codes && code <= DISTANCES; code++)
        implode_code(&codes[code], &bits, code == LITERALS ? 256 : 64, &out);
    put_run(&out, 0, WINDOW);
    while (unfinished(&out, WINDOW + size, &bits)) {
        if (read_bits(&bits, 1)) {
            put_byte(&out, coded ? (unsigned)read_symbol(&bits, &codes[LITERALS], &out) : read_bits(&bits, 8));
            continue;
        }
        Py_ssize_t distance = read_bits(&bits, 6 + wide);
        distance |= read_symbol(&bits, &codes[DISTANCES], &out) << (6 + wide);
        Py_ssize_t length = read_symbol(&bits, &codes[LENGTHS], &out);
        if (length == LONG_MATCH) length += read_bits(&bits, 8);
        copy_match(&out, distance + 1, length + 2 + coded);
    }
    free(codes);
    return finish(&out, WINDOW, WINDOW + size);
}

enum { DEFLATE_TOKENS = 288, DEFLATE_DISTANCES = 32 };

static void deflate_fixed_codes(Lookup codes[3], const Bits *bits, Output *out) {
    uint8_t lengths[DEFLATE_TOKENS];
    for (int symbol = 0; symbol < DEFLATE_TOKENS; symbol++)
        lengths[symbol] = symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8;
    set_code(&codes[0], lengths, DEFLATE_TOKENS, bits, out);
    set_code(&codes[1], memset(lengths, 5, DEFLATE_DISTANCES), DEFLATE_DISTANCES, bits, out);
}

static void deflate_dynamic_codes(Lookup codes[3], Bits *bits, Output *out) {
    static const uint8_t order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    uint8_t given[sizeof order] = {0}, lengths[DEFLATE_TOKENS + DEFLATE_DISTANCES + 138];
    int tokens = (int)read_bits(bits, 5) + 257, distances = (int)read_bits(bits, 5) + 1;
    for (unsigned count = read_bits(bits, 4) + 4, index = 0; index < count; index++)
        given[order[index]] = (uint8_t)read_bits(bits, 3);
    set_code(&codes[2], given, sizeof order, bits, out);
    for (int filled = 0; filled < tokens + distances && !out->failed; out->failed |= remaining(bits) < 0) {
        int symbol = read_symbol(bits, &codes[2], out), length = symbol < 16 ? symbol : 0;
        unsigned count = symbol < 16 ? 1 : symbol < 18 ? 3 + read_bits(bits, symbol - 14) : 11 + read_bits(bits, 7);
        if (symbol == 16 && !filled) continue;
        memset(lengths + filled, symbol == 16 ? lengths[filled - 1] : length, count);
        filled += (int)count;
    }
    set_code(&codes[0], lengths, tokens, bits, out);
    set_code(&codes[1], lengths + tokens, distances, bits, out);
}

/* A length or a distance, less the smallest. The field after the symbol widens with every `group` symbols. */
static inline Py_ssize_t deflate_number(Bits *bits, int symbol, int group) {
    int extra = symbol / group - 1;
    return extra < 1 ? symbol : ((group + symbol % group) << extra) + (Py_ssize_t)read_bits(bits, extra);
}

static void deflate_tokens(const Lookup codes[3], Bits *bits, Py_ssize_t size, Output *out) {
    enum { END = 256, FIRST_LENGTH = 257, LAST_LENGTH = 285 };
    while (unfinished(out, size, bits)) {
        int symbol = read_symbol(bits, &codes[0], out);
        out->failed |= symbol > LAST_LENGTH;
        if (symbol == END || out->failed) return;
        if (symbol < END) {
            put_byte(out, (unsigned)symbol);
            continue;
        }
        Py_ssize_t length = symbol == LAST_LENGTH ? read_bits(bits, 16) : deflate_number(bits, symbol - FIRST_LENGTH, 4);
        copy_match(out, 1 + deflate_number(bits, read_symbol(bits, &codes[1], out), 2), 3 + length);
    }
}

static void deflate_stored(Bits *bits, Output *out) {
    bits->position += -bits->position & 7;
    unsigned length = read_bits(bits, 16);
    out->failed |= read_bits(bits, 16) != (length ^ 0xFFFF);
    Input in = {bits->data, bits->size, (Py_ssize_t)(bits->position / 8)};
    put_input(out, &in, length);
    bits->position += 8 * length;
}

static PyObject *deflate64(PyObject *module, PyObject *args) {
    enum { STORED, FIXED_CODES, DYNAMIC_CODES };
    Bits bits = {.order = LSB};
    Output out = {0};
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "y#n", &bits.data, &bits.size, &size)) return NULL;
    Lookup *codes = new_lookups(&out);
    for (unsigned last = 0; unfinished(&out, size, &bits) && !last;) {
        last = read_bits(&bits, 1);
        unsigned kind = read_bits(&bits, 2);
        if (kind == STORED) deflate_stored(&bits, &out);
        else if (kind == FIXED_CODES) deflate_fixed_codes(codes, &bits, &out);
        else if (kind == DYNAMIC_CODES) deflate_dynamic_codes(codes, &bits, &out);
        else out.failed = 1;
        if (kind != STORED) deflate_tokens(codes, &bits, size, &out);
    }
    free(codes);
    out.failed |= out.size < size;
    return finish(&out, 0, size);
}
