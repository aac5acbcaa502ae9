"""A plain Newton solver, with no bounds and no damping, recovers from a wild first guess.

It looks for the pressure and enthalpy of steam with a given temperature and entropy.
"""

import numpy as np

from medium import Medium, RangeError

WANTED = {"T": 753.15, "s": 6661.0}
GUESS = (-170.6e6, 1e5)


def newton(water, wanted, guess, report=None):
    """Returns the state at which the two properties in `wanted` have their values."""
    unknowns = np.array(guess)
    for step in range(100):
        state = water.state_ph(*unknowns)
        if report:
            report(step, state)
        residuals = np.array([getattr(state, name) - value for name, value in wanted.items()])
        if np.all(np.abs(residuals) <= 1e-10 * np.abs([*wanted.values()])):
            return state
        slopes = [[state.derivative(z, "p", "h"), state.derivative(z, "h", "p")] for z in wanted]
        unknowns -= np.linalg.solve(slopes, residuals)
    raise ArithmeticError("Newton's method did not converge")


def show(step, state):
    print(f"{step:4}{state.p:14.6g}{state.h:14.6g}{state.T:12.6g}  {state.status.name}")


if __name__ == "__main__":
    try:
        newton(Medium(refine=True), WANTED, GUESS)
    except RangeError as error:
        print(f"Without extrapolation: {error}\n")
    print(f"step{'p [Pa]':>14}{'h [J/kg]':>14}{'T [K]':>12}  status")
    newton(Medium(refine=True, errors="extrapolate"), WANTED, GUESS, show)
