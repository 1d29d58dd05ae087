/* The twin of the loop in pixels.py. */

#include "kernel.h"

static PyObject *merge_planes(PyObject *module, PyObject *args) {
    const uint8_t *data;
    Py_ssize_t size, plane;
    if (!PyArg_ParseTuple(args, "y#n", &data, &size, &plane)) return NULL;
    if (plane <= 0 || size < plane || size % plane || size / plane > 8 || plane > PY_SSIZE_T_MAX / 8) Py_RETURN_NONE;
    PyObject *result = PyBytes_FromStringAndSize(NULL, 8 * plane);
    if (!result) return NULL;
    uint8_t *out = (uint8_t *)PyBytes_AsString(result);
    for (Py_ssize_t at = 0; at < plane; at++) {
        uint64_t pixels = 0;
        /* The product holds each bit of the byte at the top of a byte of its own, the highest first. */
        for (Py_ssize_t from = size - plane + at; from >= 0; from -= plane)
            pixels = pixels << 1 | (data[from] * UINT64_C(0x8040201008040201) >> 7 & UINT64_C(0x0101010101010101));
        store64(out + 8 * at, pixels);
    }
    return result;
}

KERNEL(POSITIONAL(merge_planes))
