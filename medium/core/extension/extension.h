/* What the files of the CPython extension share. */
#ifndef STM_EXTENSION_H
#define STM_EXTENSION_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "core.h"

/* A capsule with this name holds a `const stm_medium *`, from which a Handle can be made. */
#define STM_PY_CAPSULE "medium.stm_medium"

/* The medium of a Handle, or NULL with TypeError set. */
const stm_medium *stm_py_medium(PyObject *handle);

/* The same as an "O&" converter, to a `const stm_medium **`. */
int stm_py_medium_converter(PyObject *handle, void *medium);

/* Opens a one-dimensional input of `count` doubles with any stride, and gives that in doubles. */
bool stm_py_input(PyObject *array, Py_ssize_t count, Py_buffer *view, ptrdiff_t *step);

/* Opens a contiguous, writable output of `count` doubles ('d') or ints ('i'). */
bool stm_py_output(PyObject *array, Py_ssize_t count, char type, Py_buffer *view);

/* Both return false with an exception set. Release views with PyBuffer_Release, which also accepts
 * a zeroed one. */

/* A new scalar State that belongs to `handle`, and where to solve it. */
PyObject *stm_py_new_state(PyObject *handle, int pair, double a, double b, unsigned options,
                           stm_state **state);

/* Each adds its type to the module. */
int stm_py_add_handle(PyObject *module);
int stm_py_add_solved(PyObject *module);

#define STM_PY_FUNCTION(function) ((PyCFunction)(void (*)(void))(function))

#endif
