/* Solves one state with an observer attached, for medium.explain. */
#include "extension.h"

#include "backend.h"

typedef struct {
  stm_observer base;
  PyObject *notes; /* NULL once an exception is set */
} recorder;

static void record(stm_observer *observer, const char *event, const char *names,
                   const double *values) {
  recorder *self = (recorder *)observer;
  if (!self->notes) return;
  Py_ssize_t size = sizeof *values;
  for (const char *letter = names; *letter; letter++)
    if (*letter == ' ') size += sizeof *values;
  PyObject *note = Py_BuildValue("ssy#", event, names, (const char *)values, size);
  if (!note || PyList_Append(self->notes, note) < 0) Py_CLEAR(self->notes);
  Py_XDECREF(note);
}

static PyObject *observe(PyObject *module, PyObject *args) {
  PyObject *handle;
  int pair;
  double a, b;
  unsigned options;
  (void)module;
  if (!PyArg_ParseTuple(args, "OiddI", &handle, &pair, &a, &b, &options)) return NULL;
  const stm_medium *medium = stm_py_medium(handle);
  stm_state *state;
  PyObject *solved = medium ? stm_py_new_state(handle, pair, a, b, options, &state) : NULL;
  if (!solved) return NULL;

  recorder listener = {{record}, PyList_New(0)};
  stm_medium observed = *medium;
  observed.observer = &listener.base;
  stm_core_state(&observed, pair, a, b, options, state);
  PyObject *result =
      listener.notes ? Py_BuildValue("sOO", medium->backend->name, solved, listener.notes) : NULL;
  Py_DECREF(solved);
  Py_XDECREF(listener.notes);
  return result;
}

PyMethodDef stm_py_observe_functions[] = {
    {"observe", observe, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
