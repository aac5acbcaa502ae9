"""The default table, built once for all tests that use it."""

import pytest

from medium import Medium
from medium.tables import build_table


@pytest.fixture(scope="session")
def table_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "water.table"
    build_table().write(path)
    return path


@pytest.fixture(scope="session")
def table(table_path):
    return Medium.from_table(table_path)
