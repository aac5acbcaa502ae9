/* NumPy arrays, through the buffer protocol. */
#include <stdint.h>

#include "extension.h"

static bool open_vector(PyObject *array, int flags, Py_ssize_t count, char type, Py_buffer *view) {
  if (PyObject_GetBuffer(array, view, flags | PyBUF_FORMAT) < 0) return false;
  const Py_ssize_t size = type == 'd' ? sizeof(double) : sizeof(int);
  const char *format = view->format;
  const bool typed = (format[0] == type || (type == 'i' && format[0] == 'l')) && !format[1];
  if (typed && view->itemsize == size && view->ndim == 1 && view->shape[0] == count &&
      view->strides[0] % size == 0 && (uintptr_t)view->buf % size == 0)
    return true;
  PyBuffer_Release(view);
  PyErr_Format(PyExc_ValueError, "expected an aligned vector of %zd '%c' items", count, type);
  return false;
}

bool stm_py_input(PyObject *array, Py_ssize_t count, Py_buffer *view, ptrdiff_t *step) {
  if (!open_vector(array, PyBUF_STRIDES, count, 'd', view)) return false;
  *step = view->strides[0] / (Py_ssize_t)sizeof(double);
  return true;
}

bool stm_py_output(PyObject *array, Py_ssize_t count, char type, Py_buffer *view) {
  return open_vector(array, PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE, count, type, view);
}
