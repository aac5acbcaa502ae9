"""The Helmholtz energy phi = f/(RT) of IAPWS-95, over delta = rho/rhoc and tau = Tc/T.

These are raw values: inside the dome they are not those of any equilibrium state.

Coefficients multiply a variable before they meet each other, so that nothing is rounded to double
precision when the variables are mpmath numbers.
"""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import NamedTuple

from medium.equations.constants import Tc, rhoc
from medium.equations.iapws95.coefficients import (
    EXPONENTIAL,
    GAUSSIAN,
    IDEAL,
    IDEAL_LEADING,
    NONANALYTIC,
    POLYNOMIAL,
    R,
)
from medium.equations.ops import Number, exp, log, maximum, total
from medium.equations.potentials import (
    Potential,
    Properties,
    Surface,
    helmholtz_properties,
    helmholtz_surface,
)

# A term damped this far is nothing, and stopping here avoids slow subnormal numbers.
LEAST_EXPONENT = -200.0
# Keeps logarithms finite at the critical point, where cv is then huge instead of infinite.
LEAST_DISTANCE = 1e-40


class Parts(NamedTuple):
    """The residual part, by how far from the critical point its terms are felt."""

    everywhere: Potential  # terms 1 to 46
    short_of_dense: Potential  # 47 to 54
    near_critical: Potential  # 55 and 56


def _sum(terms: Iterable[Potential]) -> Potential:
    return Potential(*(total(list(column)) for column in zip(*terms, strict=True)))


def _monomial(d: float, t: float, n: float, delta: Number, tau: Number) -> Potential:
    X = n * (delta**d * tau**t)
    return Potential(X, d * X, d * (d - 1) * X, t * X, t * (t - 1) * X, d * t * X)


def _times_exp(P: Potential, L: Potential) -> Potential:
    """P exp(L), by the product rule."""
    E = exp(maximum(L.value, LEAST_EXPONENT))
    x, t = P.x + L.x * P.value, P.t + L.t * P.value
    return Potential(
        value=E * P.value,
        x=E * x,
        xx=E * (P.xx + L.x * (P.x + x) + L.xx * P.value),
        t=E * t,
        tt=E * (P.tt + L.t * (P.t + t) + L.tt * P.value),
        xt=E * (P.xt + L.x * P.t + L.t * x + L.xt * P.value),
    )


def _decay(c: int, delta: Number) -> Potential:
    """-delta^c."""
    return _monomial(c, 0, -1, delta, 1)


def _bell(
    alpha: float, beta: float, gamma: float, epsilon: float, delta: Number, tau: Number
) -> Potential:
    """-alpha (delta - epsilon)^2 - beta (tau - gamma)^2."""
    r, u = delta - epsilon, tau - gamma
    return Potential(
        value=-alpha * r**2 - beta * u**2,
        x=-2 * alpha * (delta * r),
        xx=-2 * alpha * delta**2,
        t=-2 * beta * (tau * u),
        tt=-2 * beta * tau**2,
        xt=0,
    )


def _log_distance(
    a: float, B: float, A: float, beta: float, delta: Number, tau: Number
) -> Potential:
    """ln Delta, with Delta = theta^2 + B q^a, theta = 1 - tau + A q^m and q = (delta - 1)^2."""
    r, m = delta - 1, 1 / (2 * beta)
    q = maximum(r**2, LEAST_DISTANCE)
    bend, rise = A * q ** (m - 1), B * q ** (a - 1)
    theta = (1 - tau) + q * bend
    theta_d, theta_dd = 2 * m * (r * bend), (2 * m - 1) * (2 * m * bend)
    Delta = maximum(theta**2 + q * rise, LEAST_DISTANCE)
    Delta_d = 2 * (theta * theta_d + a * (r * rise))
    Delta_dd = 2 * (theta_d**2 + theta * theta_dd + a * (2 * a - 1) * rise)
    inverse = 1 / Delta
    x, t = delta * Delta_d * inverse, -2 * (tau * theta * inverse)
    return Potential(
        value=log(Delta),
        x=x,
        xx=delta**2 * Delta_dd * inverse - x**2,
        t=t,
        tt=2 * (tau**2 * inverse) - t**2,
        xt=-2 * (delta * tau * theta_d * inverse) - x * t,
    )


def _gaussian_terms(delta: Number, tau: Number) -> list[Potential]:
    return [
        _times_exp(_monomial(d, t, n, delta, tau), _bell(alpha, beta, gamma, epsilon, delta, tau))
        for d, t, alpha, beta, gamma, epsilon, n in GAUSSIAN
    ]


def _nonanalytic_terms(delta: Number, tau: Number) -> list[Potential]:
    terms = []
    for a, b, B, C, D, A, beta, n in NONANALYTIC:
        log_power = Potential(*(b * part for part in _log_distance(a, B, A, beta, delta, tau)))
        log_psi = _bell(C, D, 1, 1, delta, tau)
        terms.append(_times_exp(_monomial(1, 0, n, delta, tau), _sum((log_power, log_psi))))
    return terms


def ideal_terms(delta: Number, tau: Number) -> list[Potential]:
    """ln(delta), then terms 1 to 8 of Eq. (5)."""
    n1, n2, n3 = IDEAL_LEADING
    terms = [
        Potential(log(delta), 1, -1, 0, 0, 0),
        Potential(n1, 0, 0, 0, 0, 0),
        Potential(n2 * tau, 0, 0, n2 * tau, 0, 0),
        Potential(n3 * log(tau), 0, 0, n3, -n3, 0),
    ]
    for gamma, n in IDEAL:
        e = exp(-gamma * tau)
        ratio = gamma * tau / (1 - e)
        terms.append(Potential(n * log(1 - e), 0, 0, n * (e * ratio), -n * (e * ratio * ratio), 0))
    return terms


def residual_terms(delta: Number, tau: Number) -> list[Potential]:
    """Terms 1 to 56 of Eq. (6), one by one."""
    return [
        *(_monomial(d, t, n, delta, tau) for d, t, n in POLYNOMIAL),
        *(
            _times_exp(_monomial(d, t, n, delta, tau), _decay(c, delta))
            for c, d, t, n in EXPONENTIAL
        ),
        *_gaussian_terms(delta, tau),
        *_nonanalytic_terms(delta, tau),
    ]


def ideal(delta: Number, tau: Number) -> Potential:
    return _sum(ideal_terms(delta, tau))


def _power_sum(rows: Iterable[tuple[float, float, float]], delta: Number, tau: Number) -> Potential:
    """The sum of n delta^d tau^t over (d, t, n), with each power of delta taken out."""
    groups = []
    for d, same in groupby(rows, key=lambda row: row[0]):
        by_tau = _sum(_monomial(0, t, n, delta, tau) for _, t, n in same)
        X, t, tt = (delta**d * part for part in (by_tau.value, by_tau.t, by_tau.tt))
        groups.append(Potential(X, d * X, d * (d - 1) * X, t, tt, d * t))
    return _sum(groups)


def residual_parts(delta: Number, tau: Number) -> Parts:
    """The sums of `residual_terms`, with each exp(-delta^c) taken out of its terms."""
    by_c = {
        c: _times_exp(_power_sum((row[1:] for row in rows), delta, tau), _decay(c, delta))
        for c, rows in groupby(EXPONENTIAL, key=lambda row: row[0])
    }
    return Parts(
        _sum((_power_sum(POLYNOMIAL, delta, tau), by_c[1], by_c[2], by_c[3])),
        _sum((by_c[4], by_c[6], *_gaussian_terms(delta, tau))),
        _sum(_nonanalytic_terms(delta, tau)),
    )


def residual(delta: Number, tau: Number) -> Potential:
    return _sum(residual_parts(delta, tau))


def potential(rho: Number, T: Number, kept: Callable[[Parts], Parts] | None = None) -> Potential:
    """`kept` may replace parts that are negligible by zeros."""
    delta, tau = rho / rhoc, Tc / T
    parts = residual_parts(delta, tau)
    return _sum((ideal(delta, tau), _sum(kept(parts) if kept else parts)))


def properties(rho: Number, T: Number) -> Properties:
    return helmholtz_properties(potential(rho, T), R, rho, T)


def surface(rho: Number, T: Number) -> Surface:
    return helmholtz_surface(potential(rho, T), R, rho, T)
