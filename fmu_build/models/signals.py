"""Blocks that control a plant. A signal has the unit of what it is wired to.

See src/plant_signals.c.
"""

from fmu_build.declaration import Model, Variable, input_, output, parameter, state
from fmu_build.models.machines import TINY, positive


def _tunable(name: str, description: str, start: float) -> Variable:
    return parameter(name, "1", description, start, tunable=True)


PI_CONTROLLER = Model(
    "PIController",
    "A PI controller with feedforward, limits and no wind-up",
    (
        input_("setpoint", "1", "wanted value", 0.5),
        input_("measurement", "1", "actual value", 0.5),
        input_("feedforward", "1", "signal that acts on y directly", 0.0),
        _tunable("gain", "change of y for each unit of setpoint less measurement", 1.0),
        parameter("integral_time", "s", "integral time", 10.0, min=TINY, tunable=True),
        _tunable("feedforward_gain", "change of y for each unit of feedforward", 1.0),
        _tunable("y_min", "lower limit of y", 0.0),
        _tunable("y_max", "upper limit of y", 1.0),
        parameter("integral_start", "1", "integral part at the start", 0.5),
        state("integral", "1", "integral part of y", nominal=1.0, rate_unit="1/s"),
        output("y", "1", "control signal"),
    ),
    medium="none",
    stop_time=100.0,
)

RAMP = Model(
    "Ramp",
    "A signal that goes from one value to another in a straight line",
    (
        parameter("y_start", "1", "value before the ramp", 0.0),
        parameter("y_end", "1", "value after the ramp", 1.0),
        parameter("start_time", "s", "time at which the ramp starts", 0.0),
        positive("duration", "s", "time that the ramp takes", 1.0),
        output("y", "1", "the signal", depends=("time",)),
    ),
    medium="none",
)

SUM = Model(
    "Sum",
    "A weighted sum of up to four signals",
    (
        *(input_(f"u{n}", "1", f"signal {n}", 0.0) for n in range(1, 5)),
        *(_tunable(f"weight{n}", f"weight of signal {n}", 1.0) for n in range(1, 5)),
        output("y", "1", "the sum"),
    ),
    medium="none",
)

MODELS = (PI_CONTROLLER, RAMP, SUM)
