/* The twins of the loops in strokes.py, cel_runs.py and reordered.py. */

#include "canvas.h"

enum { FIRST_OPCODE = 0xF0, REPEAT = 0x80, SKIP = 0xC0, LONGEST_VGA_RUN = 63 };

typedef Point (*Move)(Input *, Point);

static inline int more(const Input *in) { return in->at < in->size && in->data[in->at] < FIRST_OPCODE; }

static Point absolute(Input *in, Point from) {
    unsigned high = next_byte(in), x = next_byte(in), y = next_byte(in);
    return (Point){high >> 4 << 8 | x, (high & 15) << 8 | y};
}

static Point short_step(Input *in, Point from) {
    int step = (int)next_byte(in), dx = step >> 4 & 7, dy = step & 7;
    return (Point){from.x + (step & 0x80 ? -dx : dx), from.y + (step & 8 ? -dy : dy)};
}

static Point medium_step(Input *in, Point from) {
    int dy = (int)next_byte(in), dx = (int)next_byte(in);
    return (Point){from.x + (dx & 0x80 ? dx - 256 : dx), from.y + (dy & 0x80 ? 128 - dy : dy)};
}

static const Point ORIGIN = {0, 0};

static void lines(Canvas *canvas, Input *in, Move move) {
    for (Point start = absolute(in, ORIGIN), end; more(in) && canvas->steps_left >= 0; start = end)
        line(canvas, start, end = move(in, start));
}

static void stamps(Canvas *canvas, Input *in, Move move, const BrushTables *tables) {
    Point point = ORIGIN;
    for (int first = 1; more(in) || (first && move != absolute); first = 0) {
        unsigned texture = canvas->brush & BRUSH_TEXTURED ? next_byte(in) >> 1 : 0;
        point = first ? absolute(in, ORIGIN) : move(in, point);
        stamp(canvas, point, texture, tables);
    }
}

static inline Pen pen_of(unsigned even, unsigned odd) { return (Pen){1, {(uint8_t)even, (uint8_t)odd}}; }

static void stroke(Canvas *canvas, Input *in, const Input *pairs, const BrushTables *tables) {
    Pen *pens = canvas->pens;
    unsigned opcode = next_byte(in), value;
    switch (opcode) {
    case 0xF0:
        value = next_byte(in);
        if (canvas->dithered) value = pairs->data[value % pairs->size];
        pens[VISUAL] = pen_of(value, canvas->dithered ? value << 4 | value >> 4 : value);
        pens[VISUAL].on = canvas->dithered || value != WHITE;
        break;
    case 0xF2:
    case 0xFB:
        value = next_byte(in) & 15;
        pens[opcode == 0xF2 ? PRIORITY : CONTROL] = pen_of(value, value);
        break;
    case 0xF1: pens[VISUAL].on = 0; break;
    case 0xF3: pens[PRIORITY].on = 0; break;
    case 0xFC: pens[CONTROL].on = 0; break;
    case 0xF5: lines(canvas, in, medium_step); break;
    case 0xF6: lines(canvas, in, absolute); break;
    case 0xF7: lines(canvas, in, short_step); break;
    case 0xF8:
        while (more(in) && canvas->steps_left >= 0) fill(canvas, absolute(in, ORIGIN));
        break;
    case 0xF9: canvas->brush = (int)next_byte(in); break;
    case 0xF4: stamps(canvas, in, short_step, tables); break;
    case 0xFA: stamps(canvas, in, absolute, tables); break;
    case 0xFD: stamps(canvas, in, medium_step, tables); break;
    }
}

static PyObject *strokes(PyObject *module, PyObject *args) {
    PyObject *object, *result = NULL;
    Input in, opcodes, pairs, tables;
    if (!PyArg_ParseTuple(args, "Oy#ny#y#y#", &object, &in.data, &in.size, &in.at, &opcodes.data, &opcodes.size,
                          &pairs.data, &pairs.size, &tables.data, &tables.size))
        return NULL;
    if (in.at < 0 || !pairs.size || tables.size != sizeof(BrushTables)) Py_RETURN_NONE;
    Canvas *canvas = malloc(sizeof *canvas);
    if (!canvas) return PyErr_NoMemory();
    if (load_canvas(canvas, object)) {
        while (in.at < in.size && canvas->steps_left >= 0 && memchr(opcodes.data, in.data[in.at], (size_t)opcodes.size))
            stroke(canvas, &in, &pairs, (const BrushTables *)tables.data);
        if (overrun(&in) || canvas->steps_left < 0) result = Py_NewRef(Py_None);
        else if (store_canvas(canvas, object)) result = PyLong_FromSsize_t(in.at);
    }
    free(canvas);
    return result;
}

static PyObject *byte_runs(PyObject *module, PyObject *args) {
    Input in, lengths, colours;
    Output out = {0};
    Py_ssize_t end, size;
    if (!PyArg_ParseTuple(args, "y#nnny#y#", &in.data, &in.size, &in.at, &end, &size, &lengths.data, &lengths.size,
                          &colours.data, &colours.size))
        return NULL;
    if (in.at < 0 || lengths.size != 256 || colours.size != 256) Py_RETURN_NONE;
    for (; in.at < in.size && in.at < end && out.size < size; in.at++)
        put_run(&out, colours.data[in.data[in.at]], lengths.data[in.data[in.at]]);
    out.failed |= out.size < size;
    return finish(&out, 0, size);
}

static PyObject *vga_runs(PyObject *module, PyObject *args) {
    Input controls, apart;
    Output out = {0};
    PyObject *pixel;
    Py_ssize_t size;
    unsigned char skipped;
    if (!PyArg_ParseTuple(args, "y#nOnb", &controls.data, &controls.size, &controls.at, &pixel, &size, &skipped))
        return NULL;
    apart = controls;
    if (pixel != Py_None) apart.at = PyLong_AsSsize_t(pixel);
    if (PyErr_Occurred()) return NULL;
    if (controls.at < 0 || apart.at < 0) Py_RETURN_NONE;
    Input *pixels = pixel == Py_None ? &controls : &apart;
    for (Py_ssize_t runs = 1; out.size < size && !out.failed; runs++) {
        unsigned code = next_byte(&controls);
        out.failed = overrun(&controls) || runs / 2 - 128 >= size;
        Py_ssize_t there = pixels->at < pixels->size ? pixels->size - pixels->at : 0; /* a run may be cut by the end */
        if (code >= SKIP) put_run(&out, skipped, code & LONGEST_VGA_RUN);
        else if (there && code >= REPEAT) put_run(&out, next_byte(pixels), code & LONGEST_VGA_RUN);
        else if (there) put_input(&out, pixels, code < there ? code : there);
    }
    return finish(&out, 0, size);
}

static PyObject *merge_runs(PyObject *module, PyObject *args) {
    Input controls, pixels;
    Output out = {0};
    Py_ssize_t length;
    if (!PyArg_ParseTuple(args, "y#ny#nn", &controls.data, &controls.size, &controls.at, &pixels.data, &pixels.size,
                          &pixels.at, &length))
        return NULL;
    if (controls.at < 0 || pixels.at < 0) Py_RETURN_NONE;
    while (out.size < length && !out.failed) {
        unsigned code = next_byte(&controls);
        out.failed = overrun(&controls);
        put_byte(&out, code);
        put_input(&out, &pixels, code < REPEAT ? code : code < SKIP);
    }
    return with_end(finish(&out, 0, out.size), controls.at);
}

KERNEL(POSITIONAL(strokes), POSITIONAL(byte_runs), POSITIONAL(vga_runs), POSITIONAL(merge_runs))
