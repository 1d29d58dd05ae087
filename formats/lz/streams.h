/* The C side of bits.py, matches.py and huffman/canonical.py, for the twins in _kernel.c. */

#include "../kernel.h"

enum { LSB, MSB };

/* Zeros follow the end, as in an Input. */
typedef struct {
    const uint8_t *data;
    Py_ssize_t size;
    int order;
    int64_t position;
} Bits;

static inline int64_t remaining(const Bits *bits) { return 8 * (int64_t)bits->size - bits->position; }

/* Up to 24 bits. */
static inline unsigned peek(const Bits *bits, int count) {
    uint8_t padded[4] = {0};
    const uint8_t *at = padded;
    int64_t first = bits->position >> 3;
    if (first + 4 <= bits->size) at = bits->data + first;
    else if (first < bits->size) memcpy(padded, bits->data + first, (size_t)(bits->size - first));
    uint64_t a = at[0], b = at[1], c = at[2], d = at[3], skip = bits->position & 7;
    uint64_t value = bits->order == MSB ? (a << 24 | b << 16 | c << 8 | d) >> (32 - skip - count)
                                        : (d << 24 | c << 16 | b << 8 | a) >> skip;
    return (unsigned)value & ((1u << count) - 1);
}

static inline unsigned read_bits(Bits *bits, int count) {
    unsigned value = peek(bits, count);
    bits->position += count;
    return value;
}

static inline void copy_match(Output *out, Py_ssize_t distance, Py_ssize_t length) {
    out->failed |= distance <= 0 || distance > out->size;
    uint8_t *at = extend(out, length);
    if (at)
        for (Py_ssize_t index = 0; index < length; index++) at[index] = at[index - distance];
}

/* Whether a loop that is to write `size` bytes has more to do. Reading past the end fails the output. */
static inline int unfinished(Output *out, Py_ssize_t size, const Bits *bits) {
    out->failed |= remaining(bits) < 0;
    return !out->failed && out->size < size;
}

enum { LONGEST_CODE = 16, LENGTH_BITS = 5 };

/* By the next `width` bits: the symbol plus one, above the length of its code. Zero is a code that is not defined. */
typedef struct {
    int width;
    uint16_t entries[1 << LONGEST_CODE];
} Lookup;

static inline unsigned reversed(unsigned code, int length) {
    unsigned result = 0;
    for (; length--; code >>= 1) result = result << 1 | (code & 1);
    return result;
}

/* For up to 2,000 symbols. Returns whether the lengths are possible. */
static int fill_lookup(Lookup *lookup, const uint8_t *lengths, int symbols, int order, int inverted) {
    int width = 0;
    for (int symbol = 0; symbol < symbols; symbol++)
        if (lengths[symbol] > width) width = lengths[symbol];
    if (width > LONGEST_CODE) return 0;
    lookup->width = width;
    memset(lookup->entries, 0, sizeof *lookup->entries << width);
    unsigned next = 0;
    for (int length = 1; length <= width; length++, next <<= 1) {
        for (int symbol = 0; symbol < symbols; symbol++) {
            if (lengths[symbol] != length) continue;
            if (next >> length) return 0;
            unsigned code = next++ ^ (inverted ? (1u << length) - 1 : 0), spare = (unsigned)(width - length);
            unsigned first = order == MSB ? code << spare : reversed(code, length), step = order == MSB ? 1 : 1u << length;
            for (unsigned index = 0; index < 1u << spare; index++)
                lookup->entries[first + index * step] = (uint16_t)((symbol + 1) << LENGTH_BITS | length);
        }
    }
    return 1;
}

/* A code that is not defined fails the output, and reads as symbol 0. */
static inline int read_symbol(Bits *bits, const Lookup *lookup, Output *out) {
    int entry = lookup->entries[peek(bits, lookup->width)];
    out->failed |= !entry;
    bits->position += entry & ((1 << LENGTH_BITS) - 1);
    return entry ? (entry >> LENGTH_BITS) - 1 : 0;
}
