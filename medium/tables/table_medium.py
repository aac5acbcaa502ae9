"""The Medium that Medium.from_table returns."""

from typing import Any

from medium.medium import Errors, Medium, Settings
from medium.tables.table_file import TableFile


class TableMedium(Medium):
    """A Medium that interpolates `table`. It pickles with the table, and needs the file no more.

    Its pairs are always exact inverses of one another, so `refine` is True whatever is asked.
    """

    __slots__ = ("_table",)

    def __init__(self, table: TableFile, errors: Errors = "raise", *, threads: int = 1) -> None:
        self._open(table._capsule, Settings(table.formulation, True, errors, threads))
        self._table = table

    @property
    def table(self) -> TableFile:
        return self._table

    def replace(self, **changes: Any) -> "TableMedium":
        """This medium with another `errors` or `threads`. The table is shared."""
        changes.pop("refine", None)
        if changes.pop("formulation", self.formulation) != self.formulation:
            raise ValueError(f"this table holds {self.formulation}, which cannot be replaced")
        settings: dict[str, Any] = {"errors": self.errors, "threads": self.threads}
        return TableMedium(self._table, **(settings | changes))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._table, self.errors, self.threads)

    def __repr__(self) -> str:
        threads = f", threads={self.threads}" if self.threads > 1 else ""
        return f"Medium.from_table({self._table.name!r}, errors={self.errors!r}{threads})"


def _restore(table: TableFile, errors: Errors, threads: int) -> TableMedium:
    return TableMedium(table, errors, threads=threads)
