/* Arrays of states, with the GIL released. */
#include "extension.h"

#define MAX_OUTPUTS 64

typedef struct {
  Py_buffer a, b, statuses, outputs[MAX_OUTPUTS];
  double *columns[MAX_OUTPUTS];
  int codes[MAX_OUTPUTS];
} views;

static bool open_outputs(PyObject *outputs, views *open, stm_batch *batch) {
  PyObject *code, *array;
  if (PyDict_Size(outputs) > MAX_OUTPUTS) {
    PyErr_SetString(PyExc_ValueError, "too many outputs");
    return false;
  }
  for (Py_ssize_t position = 0; PyDict_Next(outputs, &position, &code, &array);) {
    const size_t k = batch->output_count;
    open->codes[k] = (int)PyLong_AsLong(code);
    if (PyErr_Occurred() || !stm_py_output(array, (Py_ssize_t)batch->count, 'd', &open->outputs[k]))
      return false;
    open->columns[k] = open->outputs[k].buf;
    batch->output_count++;
  }
  return true;
}

static PyObject *solve_arrays(PyObject *module, PyObject *args) {
  const stm_medium *medium;
  PyObject *a, *b, *outputs, *statuses, *result = NULL;
  views open;
  stm_batch batch = {.codes = open.codes, .outputs = open.columns};
  (void)module;
  if (!PyArg_ParseTuple(args, "O&iIOOO!O", stm_py_medium_converter, &medium, &batch.pair,
                        &batch.options, &a, &b, &PyDict_Type, &outputs, &statuses))
    return NULL;
  const Py_ssize_t count = PyObject_Length(a);
  if (count < 0) return NULL;
  batch.count = (size_t)count;
  open.a = open.b = open.statuses = (Py_buffer){0};

  if (stm_py_input(a, count, &open.a, &batch.a_step) &&
      stm_py_input(b, count, &open.b, &batch.b_step) &&
      (statuses == Py_None || stm_py_output(statuses, count, 'i', &open.statuses)) &&
      open_outputs(outputs, &open, &batch)) {
    stm_tally tally;
    batch.a = open.a.buf;
    batch.b = open.b.buf;
    batch.statuses = open.statuses.buf;
    PyThreadState *thread = PyEval_SaveThread();
    const int status = stm_core_batch(medium, &batch, &tally);
    PyEval_RestoreThread(thread);
    if (status == STM_OK)
      result = Py_BuildValue("nni", (Py_ssize_t)tally.errors, (Py_ssize_t)tally.first_error,
                             tally.first_status);
    else
      PyErr_SetString(PyExc_ValueError, stm_core_status_message(status));
  }
  PyBuffer_Release(&open.a);
  PyBuffer_Release(&open.b);
  PyBuffer_Release(&open.statuses);
  for (size_t k = 0; k < batch.output_count; k++) PyBuffer_Release(&open.outputs[k]);
  return result;
}

PyMethodDef stm_py_array_functions[] = {
    {"solve_arrays", solve_arrays, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
