"""The slopes and reach of errors="extrapolate". They are round figures, chosen for solvers."""

CONSTANTS = {
    "EXTEND_R": 461.5,  # J/(kg K)
    "EXTEND_CV_COLD": 4200.0,
    "EXTEND_CV_HOT": 2500.0,
    "EXTEND_COLD_EXPANSION": 1e-4,  # 1/K
    "EXTEND_LIQUID_STIFFNESS": 2.5e6,  # dp/drho, m2/s2
    "EXTEND_VAPOUR_STIFFNESS": 2.5e5,
    # Beyond this many times p_max, the density grows as if it had been DENSEST at p_max. It gains
    # the share BEND on the pressure for each factor of e.
    "EXTEND_FAR_EXCESS": 1e12,
    "EXTEND_DENSEST": 1250.0,
    "EXTEND_BEND": 1e-6,
    # At zero pressure, vapour cools by this much before it condenses over as much again.
    "EXTEND_FROST_SPAN": 20.0,
    # Below this, a computed temperature bends towards zero instead of crossing it.
    "EXTEND_T_KNEE": 100.0,
    # The slopes at a p_min of next to nothing would send Newton's method back to next to nothing.
    "EXTEND_LEAST_P_SCALE": 1.0,
    "EXTEND_LEAST_RHO_SCALE": 1e-5,
    # Larger inputs are compressed logarithmically, so that no product overflows.
    "EXTEND_REACH": 1e60,
    # Newton's method on the density leaps about this far from a negative pressure.
    "EXTEND_PRESSURE_REACH": 1e130,
}
