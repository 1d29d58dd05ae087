/* What the kernels share. native.py says how their functions are called. */

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define POSITIONAL(name) {#name, name, METH_VARARGS, NULL}
#define WITH_KEYWORDS(name) {#name, (PyCFunction)(void (*)(void))name, METH_VARARGS | METH_KEYWORDS, NULL}

#define KERNEL(...)                                                                                               \
    static PyMethodDef methods[] = {__VA_ARGS__, {NULL, NULL, 0, NULL}};                                          \
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_kernel", NULL, 0, methods, NULL, NULL, NULL, NULL}; \
    PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&definition); }

static inline uint64_t little_endian(uint64_t value) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(value);
#else
    return value;
#endif
}

static inline uint64_t load64(const uint8_t *at) {
    uint64_t value;
    memcpy(&value, at, 8);
    return little_endian(value);
}

static inline void store64(uint8_t *at, uint64_t value) {
    value = little_endian(value);
    memcpy(at, &value, 8);
}

/* Bytes to read. Zeros follow the end, so a loop need only ask `overrun` once a turn. */
typedef struct {
    const uint8_t *data;
    Py_ssize_t size, at;
} Input;

static inline unsigned next_byte(Input *in) { return in->at++ < in->size ? in->data[in->at - 1] : 0; }

static inline int overrun(const Input *in) { return in->at > in->size; }

/* Bytes written. It grows as they come, so a size that the input only claims reserves no memory.
   Once `failed`, by damage or for lack of memory, it takes no more. */
typedef struct {
    uint8_t *data;
    Py_ssize_t size, room;
    int failed;
} Output;

/* Where the next `count` bytes go, or NULL. */
static inline uint8_t *extend(Output *out, Py_ssize_t count) {
    if (out->failed) return NULL;
    if (count >= out->room - out->size) {
        int fits = count < PY_SSIZE_T_MAX / 4 - out->size;
        Py_ssize_t room = fits ? 2 * (out->size + count) + 4096 : 0;
        uint8_t *data = fits ? realloc(out->data, (size_t)room) : NULL;
        if ((out->failed = !data)) return NULL;
        out->data = data;
        out->room = room;
    }
    out->size += count;
    return out->data + out->size - count;
}

static inline void put_byte(Output *out, unsigned byte) {
    uint8_t *at = extend(out, 1);
    if (at) *at = (uint8_t)byte;
}

static inline void put_run(Output *out, unsigned byte, Py_ssize_t count) {
    uint8_t *at = extend(out, count);
    if (at) memset(at, (int)byte, (size_t)count);
}

static inline void put_input(Output *out, Input *in, Py_ssize_t count) {
    out->failed |= count > in->size - in->at;
    uint8_t *at = extend(out, count);
    if (at) memcpy(at, in->data + in->at, (size_t)count);
    in->at += count;
}

/* Frees the output, and gives its bytes from `start` up to `end`, or None if it failed. */
static inline PyObject *finish(Output *out, Py_ssize_t start, Py_ssize_t end) {
    Py_ssize_t size = (end < out->size ? end : out->size) - start;
    PyObject *result = out->failed || size < 0 ? Py_NewRef(Py_None)
                                               : PyBytes_FromStringAndSize(size ? (char *)out->data + start : "", size);
    free(out->data);
    return result;
}

/* The result of `finish` with the place where reading ended. */
static inline PyObject *with_end(PyObject *bytes, Py_ssize_t end) {
    return bytes && bytes != Py_None ? Py_BuildValue("Nn", bytes, end) : bytes;
}
