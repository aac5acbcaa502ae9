/* The base class of a scalar State: one solved stm_state. */
#include "extension.h"

#include <structmember.h>

typedef struct {
  PyObject_HEAD
  PyObject *medium;
  int pair;
  unsigned options;
  double a, b;
  stm_state state;
} solved;

static PyTypeObject *solved_type, *state_type;

PyObject *stm_py_new_state(PyObject *handle, int pair, double a, double b, unsigned options,
                           stm_state **state) {
  solved *self = (solved *)PyType_GenericAlloc(state_type ? state_type : solved_type, 0);
  if (!self) return NULL;
  self->medium = Py_NewRef(handle);
  self->pair = pair;
  self->options = options;
  self->a = a;
  self->b = b;
  *state = &self->state;
  return (PyObject *)self;
}

static void solved_dealloc(PyObject *self) {
  PyTypeObject *type = Py_TYPE(self);
  Py_XDECREF(((solved *)self)->medium);
  ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
  Py_DECREF(type);
}

static PyObject *read_property(PyObject *object, PyObject *code) {
  const solved *self = (solved *)object;
  const long number = PyLong_AsLong(code);
  if (number == -1 && PyErr_Occurred()) return NULL;
  const stm_medium *medium = stm_py_medium(self->medium);
  return medium ? PyFloat_FromDouble(stm_core_property(medium, &self->state, (int)number)) : NULL;
}

static PyObject *request(PyObject *object, PyObject *unused) {
  const solved *self = (solved *)object;
  (void)unused;
  return Py_BuildValue("iddI", self->pair, self->a, self->b, self->options);
}

static PyObject *use_for_states(PyObject *type, PyObject *unused) {
  (void)unused;
  Py_XDECREF((PyObject *)state_type);
  state_type = (PyTypeObject *)Py_NewRef(type);
  Py_RETURN_NONE;
}

#define STORED(name, code) {#name, T_DOUBLE, offsetof(solved, state.name), READONLY, NULL},

static PyMemberDef members[] = {
    STM_EACH_STORED(STORED)
    {"region", T_INT, offsetof(solved, state.region), READONLY, NULL},
    {"medium", T_OBJECT_EX, offsetof(solved, medium), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyMethodDef methods[] = {
    {"_read", read_property, METH_O, NULL},
    {"_request", request, METH_NOARGS, NULL},
    {"_use_for_states", use_for_states, METH_NOARGS | METH_CLASS, NULL},
    {NULL, NULL, 0, NULL},
};

int stm_py_add_solved(PyObject *module) {
  static PyType_Slot slots[] = {{Py_tp_dealloc, solved_dealloc},
                                {Py_tp_members, members},
                                {Py_tp_methods, methods},
                                {0, NULL}};
  static PyType_Spec spec = {
      "medium._core.Solved", sizeof(solved), 0,
      Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
  solved_type = (PyTypeObject *)PyType_FromSpec(&spec);
  return solved_type ? PyModule_AddType(module, solved_type) : -1;
}
