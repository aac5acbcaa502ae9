"""Sets measured deviations beside the published ones."""

import csv
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from tools.sweep.deviations import Key, Spread

DATA = Path(__file__).parents[2] / "tests" / "data" / "iapws"


class Row(NamedTuple):
    """The figures are text, as printed; empty where the release gives none."""

    unit: str
    permissible: str
    largest: str
    rms: str

    def allows(self, spread: Spread) -> bool:
        """Within the permissible value, or else the largest published, to its last digit."""
        if self.permissible:
            return spread.largest <= float(self.permissible)
        last_digit = 10.0 ** int(Decimal(self.largest).as_tuple().exponent)
        return spread.largest <= float(self.largest) + last_digit


def rows() -> dict[Key, Row]:
    with open(DATA / "consistency.csv", newline="", encoding="utf-8") as file:
        return {
            (row["equation"], row["range"], row["quantity"]): Row(
                row["unit"], row["permissible"], row["max"], row["rms"]
            )
            for row in csv.DictReader(file)
        }
