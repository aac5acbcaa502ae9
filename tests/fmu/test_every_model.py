"""What holds for every declared model, in every format."""

import numpy as np
import pytest

from fmu_build.declaration import Role
from fmu_build.models import all_models, find_model
from tests.fmu import interfaces
from tests.fmu.driver import EXPORTS, OK, Instance, unpacked
from tests.support import assert_close, require_module

fmpy = require_module("fmpy")
SCALAR_MODELS = [name for name, model in all_models().items() if not model.array]


def nudged_inputs(model):
    """Away from the equilibrium that start values may describe."""
    inputs = model.having(Role.INPUT).values()
    return {v.name: v.start * (1 + 1e-3 * (-1) ** i) for i, v in enumerate(inputs)}


def test_names_and_value_references_never_change():
    pinned, current = set(interfaces.PINNED.read_text().splitlines()), set(interfaces.current())
    assert not pinned - current, "released variables have changed"
    assert not current - pinned, "pin new variables with `python -m tests.fmu.interfaces`"


@pytest.mark.parametrize(("name", "fmi"), EXPORTS)
def test_validates_and_describes_itself(name, fmi):
    from fmpy.validation import validate_fmu

    archive = str(unpacked(name, fmi).with_suffix(".fmu"))
    assert validate_fmu(archive) == []
    description = fmpy.read_model_description(archive, validate=False)
    assert description.coSimulation and description.modelExchange
    for variable in description.modelVariables:
        assert variable.description
        assert variable.unit or variable.type not in ("Real", "Float64"), variable.name
    assert all(row.dependencies is not None for row in description.initialUnknowns)


@pytest.mark.parametrize(("name", "fmi"), EXPORTS)
def test_fmpy_simulates_both_interfaces_alike(name, fmi):
    """CVode through Model Exchange checks our own integrator, and the reverse."""
    model = find_model(name)
    duration, inputs = min(model.stop_time, 20 * model.step_size), nudged_inputs(model)
    direct = Instance(name, fmi)
    direct.start(**{k: [x] * 4 if model.array else x for k, x in inputs.items()})
    assert direct.step(duration) == OK, direct.log
    for interface in ("CoSimulation", "ModelExchange"):
        result = fmpy.simulate_fmu(
            str(unpacked(name, fmi)),
            validate=False,
            fmi_type=interface,
            stop_time=duration,
            output_interval=duration / 4,
            relative_tolerance=1e-10,
            start_values={k: [x] * 4 if model.array else x for k, x in inputs.items()},
        )
        assert_close(result["time"][-1], duration, rtol=1e-12)
        for v in model.variables.values():
            if v.is_output:
                assert_close(result[v.name][-1], direct[v.name], rtol=1e-5, atol=1e-6 * v.scale())


@pytest.mark.parametrize("name", SCALAR_MODELS)
def test_start_values_last_the_default_experiment(name):
    fmu = Instance(name).start()
    assert fmu.step(fmu.model.stop_time) == OK, fmu.log
    assert np.isfinite(list(fmu.values().values())).all()


@pytest.mark.parametrize("name", SCALAR_MODELS)
@pytest.mark.parametrize("initializing", [True, False])
def test_slopes_and_declared_dependencies_match_the_behaviour(name, initializing):
    fmu = Instance(name, 3, "ME")
    values = nudged_inputs(fmu.model) | (
        {"refine": True} if "refine" in fmu.model.references else {}
    )
    description = fmpy.read_model_description(unpacked(name, 3), validate=False)
    if initializing:
        assert fmu.set(**values) == fmu.enter_initialization() == OK
        rows, knowns = description.initialUnknowns, fmu.model.having(Role.INPUT)
    else:
        fmu.start(**values)
        rows = description.outputs + description.derivatives
        knowns = fmu.model.having(Role.INPUT, Role.STATE)
    rows = [row for row in rows if row.variable.type == "Float64"]
    names = [row.variable.name for row in rows]
    scales = np.array([max(abs(fmu[name]), 1e-3) for name in names])
    for known in knowns.values():
        centre = fmu[known.name]
        step, sides = 1e-5 * (abs(centre) or known.scale()), []
        for value in (centre + step, centre - step, centre):
            assert fmu.set(**{known.name: value}) == OK
            sides.append(np.array([fmu[name] for name in names]))
        status, change = fmu.derivative(names, [known.name], [2 * step])
        assert status == OK
        # The second difference allows for a kink, where the two slopes differ.
        slack = 1e-4 * abs(change) + 1e-9 * scales + abs(sides[0] + sides[1] - 2 * sides[2])
        assert (abs(change - (sides[0] - sides[1])) <= slack).all(), known.name
        for row, above, below in zip(rows, sides[0], sides[1], strict=True):
            listed = known.name in (variable.name for variable in row.dependencies)
            assert listed or above == below, f"{row.variable.name} depends on {known.name}"


@pytest.mark.parametrize("name", SCALAR_MODELS)
def test_a_restored_state_and_a_reset_repeat_the_run_exactly(name):
    fmu = Instance(name, 3)
    fresh, inputs, step = fmu.serialize(), nudged_inputs(fmu.model), fmu.model.step_size
    assert fmu.start(**inputs).step(step) == OK
    blob = fmu.serialize()
    other = Instance(name, 2)
    assert other.restore(blob) == other.step(7 * step) == fmu.step(7 * step) == OK
    assert other.values() == fmu.values()
    assert fmu.call("Reset") == OK
    assert fmu.serialize() == fresh


@pytest.mark.parametrize("name", SCALAR_MODELS)
def test_wild_inputs_never_give_a_non_finite_output_or_an_error(name):
    fmu = Instance(name).start()
    blob = fmu.serialize()
    for variable in fmu.model.having(Role.INPUT).values():
        for value in (0.0, -variable.scale(), 1e-300, 1e300, -1e300):
            assert fmu.restore(blob) == fmu.set(**{variable.name: value}) == OK
            states = [v.name for v in fmu.model.having(Role.STATE).values()]
            before = [fmu[state] for state in ("time", *states)]
            status = fmu.step(fmu.model.step_size)
            assert status < 3, fmu.log
            assert status < 2 or [fmu[state] for state in ("time", *states)] == before
            assert np.isfinite([fmu.get(name)[1] for name in fmu.model.references]).all()
