/* The twin of lzhuf.py. */

enum { FIRST_MATCH = 256, SHORTEST_MATCH = 3, MOST_SYMBOLS = 512, HEAVIEST = 0x8000 };

typedef struct {
    int size, weights[2 * MOST_SYMBOLS], below[2 * MOST_SYMBOLS], above[3 * MOST_SYMBOLS];
} AdaptiveTree;

/* The leaves are at the front. */
static void grow(AdaptiveTree *tree) {
    int *weights = tree->weights, *below = tree->below, count = tree->size / 2 + 1;
    for (int first = 0; count < tree->size; first += 2, count++) {
        int weight = weights[first] + weights[first + 1], place = count;
        for (; weights[place - 1] > weight; place--) weights[place] = weights[place - 1], below[place] = below[place - 1];
        weights[place] = weight, below[place] = first;
    }
    weights[tree->size] = 2 * HEAVIEST;
    memset(tree->above, 0, sizeof tree->above);
    for (int place = 0; place < tree->size; place++) {
        tree->above[below[place]] = place;
        if (below[place] < tree->size) tree->above[below[place] + 1] = place;
    }
}

static inline void adopt(AdaptiveTree *tree, int place, int child) {
    tree->below[place] = child;
    tree->above[child] = place;
    if (child < tree->size) tree->above[child + 1] = place;
}

static void count_symbol(AdaptiveTree *tree, int symbol) {
    int *weights = tree->weights, *below = tree->below;
    if (weights[tree->size - 1] == HEAVIEST) {
        for (int place = 0, leaves = 0; place < tree->size; place++)
            if (below[place] >= tree->size) weights[leaves] = (weights[place] + 1) / 2, below[leaves++] = below[place];
        grow(tree);
    }
    int place = tree->above[tree->size + symbol];
    do {
        int weight = weights[place] + 1, other = place, ours = below[place];
        while (weight > weights[other + 1]) other++;
        adopt(tree, place, below[other]);
        adopt(tree, other, ours);
        weights[other] = weight;
        place = tree->above[other];
    } while (place);
}

static unsigned upper_distance_bits(Bits *bits) {
    static const unsigned counts[] = {1, 3, 8, 12, 24, 16}; /* of the codes of 3 to 8 bits */
    unsigned rest = read_bits(bits, 3), base = 0;
    for (const unsigned *count = counts; rest >= *count; base += *count++) rest = (rest - *count) << 1 | read_bits(bits, 1);
    return base + rest;
}

static PyObject *lzhuf(PyObject *module, PyObject *args, PyObject *options) {
    enum { WINDOW = 4096, LOW_BITS = 6 };
    static char *names[] = {"data", "size", "longest", NULL};
    Bits bits = {.order = MSB};
    Output out = {0};
    Py_ssize_t size;
    int longest = 30;
    if (!PyArg_ParseTupleAndKeywords(args, options, "y#n|i", names, &bits.data, &bits.size, &size, &longest)) return NULL;
    if (longest < SHORTEST_MATCH || longest > MOST_SYMBOLS - FIRST_MATCH || size > PY_SSIZE_T_MAX - WINDOW) Py_RETURN_NONE;
    int symbols = FIRST_MATCH + longest - SHORTEST_MATCH + 1;
    AdaptiveTree tree = {.size = 2 * symbols - 1};
    for (int symbol = 0; symbol < symbols; symbol++) tree.weights[symbol] = 1, tree.below[symbol] = tree.size + symbol;
    grow(&tree);
    put_run(&out, ' ', WINDOW);
    while (!out.failed && out.size < WINDOW + size) {
        int place = tree.below[tree.size - 1];
        while (place < tree.size) place = tree.below[place + (int)read_bits(&bits, 1)];
        int symbol = place - tree.size;
        unsigned distance = symbol < FIRST_MATCH ? 0 : upper_distance_bits(&bits) << LOW_BITS;
        if (symbol >= FIRST_MATCH) distance += read_bits(&bits, LOW_BITS) + 1;
        if (remaining(&bits) < 0) break;
        if (distance) copy_match(&out, distance, symbol - FIRST_MATCH + SHORTEST_MATCH);
        else put_byte(&out, (unsigned)symbol);
        count_symbol(&tree, symbol);
    }
    return with_end(finish(&out, WINDOW, WINDOW + size), (Py_ssize_t)((bits.position + 7) / 8));
}
