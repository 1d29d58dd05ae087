/* The twin of canvas.py, on a copy of its state that goes back only if all went well. */

#include "../kernel.h"

enum { WIDTH = 320, SHORTEST = 15, TALLEST = 200, AREA = WIDTH * TALLEST, WHITE = 255 };
enum { VISUAL, PRIORITY, CONTROL, PLANES };
enum { BRUSH_SIZE = 0x07, BRUSH_RECTANGLE = 0x10, BRUSH_TEXTURED = 0x20, TEXTURE_BITS = 255 };

typedef struct {
    int64_t x, y;
} Point;

typedef struct {
    int on;
    uint8_t values[2];
} Pen;

typedef struct {
    uint8_t widths[8][16], texture[32], starts[128];
} BrushTables;

typedef struct {
    int height, dithered, brush;
    int64_t steps_left;
    Pen pens[PLANES];
    uint8_t planes[PLANES][AREA];
    uint8_t fill, filled_by[AREA]; /* the number of the latest fill, and the one that last reached each pixel */
    int seeds[2 * AREA];           /* a seed is a pixel beside one that was filled, above or below */
} Canvas;

static int64_t read_number(PyObject *object, const char *name) {
    PyObject *value = PyErr_Occurred() ? NULL : PyObject_GetAttrString(object, name);
    int64_t number = value ? PyLong_AsLongLong(value) : 0;
    Py_XDECREF(value);
    return number;
}

static void write_number(PyObject *object, const char *name, int64_t number) {
    PyObject *value = PyErr_Occurred() ? NULL : PyLong_FromLongLong(number);
    if (value) PyObject_SetAttrString(object, name, value);
    Py_XDECREF(value);
}

static void move_pixels(Canvas *canvas, int plane, PyObject *planes, int back) {
    PyObject *pixels = PySequence_GetItem(planes, plane);
    size_t size = (size_t)(WIDTH * canvas->height);
    if (!pixels) return;
    if (!PyByteArray_Check(pixels) || (size_t)PyByteArray_Size(pixels) != size)
        PyErr_SetString(PyExc_ValueError, "a plane must be a bytearray of the canvas's size");
    else if (back) memcpy(PyByteArray_AsString(pixels), canvas->planes[plane], size);
    else memcpy(canvas->planes[plane], PyByteArray_AsString(pixels), size);
    Py_DECREF(pixels);
}

static void move_pen(Pen *pen, int plane, PyObject *pens, int back) {
    PyObject *key = PyErr_Occurred() ? NULL : PyLong_FromLong(plane);
    PyObject *old = key ? PyDict_GetItemWithError(pens, key) : NULL;
    if (PyErr_Occurred()) {
    } else if (!back) {
        pen->on = old && PyArg_ParseTuple(old, "bb", &pen->values[0], &pen->values[1]);
    } else if (pen->on) {
        PyObject *values = Py_BuildValue("bb", pen->values[0], pen->values[1]);
        if (values) PyDict_SetItem(pens, key, values);
        Py_XDECREF(values);
    } else if (old) {
        PyDict_DelItem(pens, key);
    }
    Py_XDECREF(key);
}

/* The planes and pens, from Python's canvas or back to it. Returns whether that worked. */
static int move_state(Canvas *canvas, PyObject *object, int back) {
    PyObject *planes = PyErr_Occurred() ? NULL : PyObject_GetAttrString(object, "planes");
    PyObject *pens = planes ? PyObject_GetAttrString(object, "pens") : NULL;
    for (int plane = 0; plane < PLANES && !PyErr_Occurred(); plane++) {
        move_pixels(canvas, plane, planes, back);
        move_pen(&canvas->pens[plane], plane, pens, back);
    }
    Py_XDECREF(planes);
    Py_XDECREF(pens);
    return !PyErr_Occurred();
}

static int load_canvas(Canvas *canvas, PyObject *object) {
    int64_t height = read_number(object, "height");
    if (!PyErr_Occurred() && (height < SHORTEST || height > TALLEST))
        PyErr_SetString(PyExc_ValueError, "height out of range");
    canvas->height = (int)height;
    canvas->dithered = (int)read_number(object, "dithered");
    canvas->brush = (int)read_number(object, "brush");
    canvas->steps_left = read_number(object, "steps_left");
    canvas->fill = UINT8_MAX; /* so that the first fill clears `filled_by` */
    return move_state(canvas, object, 0);
}

static int store_canvas(Canvas *canvas, PyObject *object) {
    write_number(object, "brush", canvas->brush);
    write_number(object, "steps_left", canvas->steps_left);
    return move_state(canvas, object, 1);
}

static inline int within(int64_t value, int highest) { return value < 0 ? 0 : value > highest ? highest : (int)value; }

static inline void plot(Canvas *canvas, int x, int y) {
    canvas->steps_left--;
    for (int plane = 0; plane < PLANES; plane++)
        if (canvas->pens[plane].on) canvas->planes[plane][y * WIDTH + x] = canvas->pens[plane].values[(x + y) & 1];
}

static void line(Canvas *canvas, Point start, Point end) {
    int x = within(start.x, WIDTH - 1), y = within(start.y, canvas->height - 1);
    int dx = within(end.x, WIDTH - 1) - x, dy = within(end.y, canvas->height - 1) - y;
    int sign_x = dx < 0 ? -1 : 1, sign_y = dy < 0 ? -1 : 1, steps = abs(dx) > abs(dy) ? abs(dx) : abs(dy);
    for (int step = 0, rest_x = steps, rest_y = steps; step <= steps; step++) {
        plot(canvas, x, y);
        if ((rest_x += 2 * abs(dx)) >= 2 * steps) rest_x -= 2 * steps, x += sign_x;
        if ((rest_y += 2 * abs(dy)) >= 2 * steps) rest_y -= 2 * steps, y += sign_y;
    }
}

/* What a fill may still reach. */
typedef struct {
    const uint8_t *pixels, *filled_by;
    uint8_t shown, empty, fill;
} Gap;

static inline int unfilled(Gap gap, int at) {
    return (gap.pixels[at] & gap.shown) == (gap.empty & gap.shown) && gap.filled_by[at] != gap.fill;
}

static void fill(Canvas *canvas, Point point) {
    int deciding = 0;
    while (deciding < PLANES && !canvas->pens[deciding].on) deciding++;
    if (deciding == PLANES || point.x >= WIDTH || point.y >= canvas->height) return;
    if (!++canvas->fill) memset(canvas->filled_by, canvas->fill++, AREA);
    Gap gap = {canvas->planes[deciding], canvas->filled_by, deciding == VISUAL && canvas->dithered ? 0x0F : 0xFF,
               deciding == VISUAL ? WHITE : 0, canvas->fill};
    int seed = (int)(point.y * WIDTH + point.x), inked[PLANES], count = 0;
    const uint8_t *values = canvas->pens[deciding].values;
    if ((values[0] == gap.empty && values[1] == gap.empty) || !unfilled(gap, seed)) return;
    for (int plane = 0; plane < PLANES; plane++) {
        Pen pen = canvas->pens[plane];
        inked[plane] = pen.on && (plane == deciding || canvas->planes[plane][seed] != pen.values[0]);
    }
    canvas->steps_left -= 100;
    canvas->seeds[count++] = seed;
    while (count) {
        int left = canvas->seeds[--count], right = left, y = left / WIDTH;
        if (!unfilled(gap, left)) continue;
        canvas->steps_left -= 4;
        while (left > y * WIDTH && unfilled(gap, left - 1)) left--;
        while (right < (y + 1) * WIDTH && unfilled(gap, right)) right++;
        memset(canvas->filled_by + left, gap.fill, (size_t)(right - left));
        for (int plane = 0; plane < PLANES; plane++) {
            Pen pen = canvas->pens[plane];
            for (int at = left; inked[plane] && at < right; at++) canvas->planes[plane][at] = pen.values[(at + y) & 1];
        }
        for (int row = y ? y - 1 : 1; row <= y + 1 && row < canvas->height; row += 2) {
            for (int shift = (row - y) * WIDTH, at = left + shift, was = 0; at < right + shift; at++) {
                int is = unfilled(gap, at);
                if (is && !was) canvas->seeds[count++] = at;
                was = is;
            }
        }
    }
}

static void stamp(Canvas *canvas, Point point, unsigned texture, const BrushTables *tables) {
    int size = canvas->brush & BRUSH_SIZE, rectangle = canvas->brush & BRUSH_RECTANGLE;
    int left = within(point.x - size, WIDTH + 1 - (2 * size + 2));
    int top = within(point.y - size, canvas->height - (2 * size + 1));
    unsigned bit = tables->starts[texture];
    for (int y = 0; y <= 2 * size; y++) {
        int half = within(tables->widths[size][y] / 2, size), last = rectangle ? 2 * size + 1 : size + half;
        for (int x = rectangle ? 0 : size - half; x <= last; x++, bit++) {
            unsigned place = bit % TEXTURE_BITS;
            int inked = !(canvas->brush & BRUSH_TEXTURED) || tables->texture[place >> 3] >> (place & 7) & 1;
            if (inked && left + x < WIDTH) plot(canvas, left + x, top + y);
        }
    }
}
