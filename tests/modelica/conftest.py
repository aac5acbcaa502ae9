import pytest

from fmu_build.modelica import export_modelica
from tests.modelica.reading import compile_externals


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    return export_modelica(tmp_path_factory.mktemp("modelica"))


@pytest.fixture(scope="session")
def externals(package, tmp_path_factory):
    return compile_externals(package, tmp_path_factory.mktemp("externals"))
