"""A seeded sweep against CoolProp's HEOS. Where the two differ, mpmath says who is right."""

import numpy as np
import pytest
from mpmath import mp, mpf

from medium.equations.constants import Tc, Tt
from medium.equations.iapws95 import helmholtz
from tests.iapws95 import samples
from tests.iapws95.samples import WATER
from tests.support import assert_close, require_module
from tools.fit_iapws95_saturation import maxwell

CoolProp = require_module("CoolProp")
HEOS = CoolProp.AbstractState("HEOS", "Water")
READERS = {
    "p": HEOS.p,
    "h": HEOS.hmass,
    "s": HEOS.smass,
    "cp": HEOS.cpmass,
    "cv": HEOS.cvmass,
    "w": HEOS.speed_sound,
}
FLOORS = {"p": 1e6, "h": 1e5, "s": 1e3}
AGREEMENT = 1e-9


def one_phase(family, count):
    start = samples.draw(family, count, seed=95)
    chosen = (start["x"] % 1 == 0) & (start["T"] > Tt)
    return WATER.state_Trho(start["T"][chosen], start["rho"][chosen])


def settle(ours, theirs, exact, scale):
    """A disagreement must be the peer's error."""
    assert abs(ours - float(exact)) < 0.1 * abs(theirs - float(exact)), (ours, theirs, exact)
    assert abs(ours - float(exact)) < AGREEMENT * scale


@pytest.mark.parametrize("family", [samples.everywhere, samples.dense, samples.around_critical])
def test_properties(family):
    ours = one_phase(family, 1000)
    for k, (rho, T) in enumerate(zip(ours.rho, ours.T, strict=True)):
        HEOS.update(CoolProp.DmassT_INPUTS, rho, T)
        for name, read in READERS.items():
            value = getattr(ours, name)[k]
            scale = abs(value) + (FLOORS.get(name, 0) if rho > 322 else 0)
            if not abs(value - read()) <= AGREEMENT * scale:
                with mp.workdps(30):
                    exact = getattr(helmholtz.properties(mpf(rho), mpf(T)), name)
                settle(value, read(), exact, scale)


def test_saturation():
    rng = np.random.default_rng(95)
    for T in [*rng.uniform(Tt, Tc, 300), *(Tc - np.geomspace(1e-3, 1, 10))]:
        for x, name in enumerate(("rho_liquid", "rho_vapour")):
            HEOS.update(CoolProp.QT_INPUTS, x, T)
            ours = WATER.state_Tx(T, x)
            for field, value, theirs in (("p", ours.p, HEOS.p()), (name, ours.rho, HEOS.rhomass())):
                if not abs(value - theirs) <= AGREEMENT * value:
                    line = WATER.saturation(T=T)
                    with mp.workdps(50):
                        exact = maxwell(T, line.liquid.rho, line.vapour.rho)
                    settle(value, theirs, getattr(exact, field), value)


@pytest.mark.parametrize("family", [samples.everywhere, samples.dense, samples.wet])
def test_inversions(family):
    """The peer iterates less far, so this only shows that both find the same root."""
    start = samples.draw(family, 60, seed=95)
    usual = (start["p"] > 1e3) & (start["T"] > 305)
    for p, h, s in zip(*(start[name][usual] for name in "phs"), strict=True):
        for ours, request in (
            (WATER.state_ph(p, h), (CoolProp.HmassP_INPUTS, h, p)),
            (WATER.state_ps(p, s), (CoolProp.PSmass_INPUTS, p, s)),
            (WATER.state_hs(h, s), (CoolProp.HmassSmass_INPUTS, h, s)),
        ):
            HEOS.update(*request)
            assert_close([ours.T, ours.rho], [HEOS.T(), HEOS.rhomass()], rtol=1e-6)


@pytest.mark.parametrize("family", [samples.everywhere, samples.around_critical])
def test_transport(family):
    ours = one_phase(family, 300)
    theirs = []
    for rho, T in zip(ours.rho, ours.T, strict=True):
        HEOS.update(CoolProp.DmassT_INPUTS, rho, T)
        theirs.append([HEOS.viscosity(), HEOS.conductivity()])
    assert_close([ours.viscosity, ours.conductivity], np.transpose(theirs), rtol=1e-7)
