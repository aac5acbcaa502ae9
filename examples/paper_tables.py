"""The tables of Kretzschmar et al. (1995), generated again with IF97 as the source.

H.-J. Kretzschmar, I. Stöcker, M. Nabel and A. Dittmann, "A method for generating interpolation
tables with optimized data density ...", ASME paper 95-WA/HT-36. They used IFC-67.
"""

from medium import Medium
from medium.tables import Accuracy, StateRange, property_table, saturation_table

water = Medium()


def vapour_pressure(method, transform):
    """Table 6: 0.025 % from the triple point to the critical point."""
    accuracy = {"p": Accuracy(relative=0.00025)}
    return saturation_table(
        water, accuracy, T=(273.16, 647.096), method=method, transform=transform
    )


def volume(state_range):
    """0.2 %, linear in ln v, ln p and 1/T."""
    accuracy = {"v": Accuracy(relative=0.002)}
    return property_table(water, accuracy, state_range, method="linear", transform="paper")


def main():
    figure_4 = StateRange(p=(5e6, 10e6), T_min="saturation", T_max=(573.0, 623.0))
    table_5 = StateRange(p=(0.5e6, 16.5e6), T_min=(425.0, 723.0), T_max=(573.0, 823.0))
    cases = [
        ("psat, linear", 220, vapour_pressure("linear", "none")),
        ("psat, linear, transformed", 39, vapour_pressure("linear", "paper")),
        ("psat, spline", 26, vapour_pressure("spline", "none")),
        ("psat, spline, transformed", 13, vapour_pressure("spline", "paper")),
        ("v, 5 to 10 MPa", 66, volume(figure_4)),
        ("v, 0.5 to 16.5 MPa", 68, volume(table_5)),
    ]
    print(f"{'':28}{'paper':>6}{'here':>6}{'largest error':>15}")
    for name, published, table in cases:
        (deviation,) = table.report.deviations.values()
        print(f"{name:28}{published:6}{table.points:6}{100 * deviation.relative:13.4f} %")


if __name__ == "__main__":
    main()
