/* Makes the capsule from which a table-backed Medium is opened. */
#include "extension.h"
#include "table.h"

static void release(PyObject *capsule) {
  stm_core_table_close(PyCapsule_GetPointer(capsule, STM_PY_CAPSULE));
}

static PyObject *read_table(PyObject *module, PyObject *content) {
  char *bytes;
  Py_ssize_t size;
  stm_medium *medium;
  (void)module;
  if (PyBytes_AsStringAndSize(content, &bytes, &size) < 0) return NULL;
  const int status = stm_core_table_read(bytes, (size_t)size, 0, &medium);
  if (status == STM_OUT_OF_MEMORY) return PyErr_NoMemory();
  if (status != STM_OK) return Py_BuildValue("iO", status, Py_None);
  PyObject *capsule = PyCapsule_New(medium, STM_PY_CAPSULE, release);
  if (!capsule) stm_core_table_close(medium);
  return capsule ? Py_BuildValue("iN", status, capsule) : NULL;
}

PyMethodDef stm_py_table_functions[] = {
    {"read_table", read_table, METH_O, "The status of a table's bytes, and its capsule or None."},
    {NULL, NULL, 0, NULL},
};
