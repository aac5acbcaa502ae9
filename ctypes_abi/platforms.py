"""The platforms that binaries can be made for, and compiling for them with Zig."""

import importlib.util
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from medium.core.native import C_FLAGS

SUFFIXES = {"windows": ".dll", "darwin": ".dylib"}
TIME_LIMIT = 3600


class Platform(NamedTuple):
    """Named as in FMI 3. Without a Zig target it is this machine, for which all is prebuilt."""

    name: str
    zig_target: str | None = None

    @property
    def system(self) -> str:
        return self.name.partition("-")[2]

    @property
    def library_suffix(self) -> str:
        return SUFFIXES.get(self.system, ".so")

    @property
    def fmi2_name(self) -> str:
        return FMI2_NAMES.get(self.name, self.name)


PLATFORMS = {
    name: Platform(name, target)
    for name, target in {
        "x86_64-linux": "x86_64-linux-gnu.2.17",
        "aarch64-linux": "aarch64-linux-gnu.2.17",
        "x86_64-windows": "x86_64-windows-gnu",
        "x86_64-darwin": "x86_64-macos.11.0",
        "aarch64-darwin": "aarch64-macos.11.0",
    }.items()
}
FMI2_NAMES = {"x86_64-linux": "linux64", "x86_64-windows": "win64", "x86_64-darwin": "darwin64"}


def host_platform() -> Platform:
    machine = platform.machine().lower()
    machine = {"amd64": "x86_64", "arm64": "aarch64"}.get(machine, machine)
    return Platform(f"{machine}-{platform.system().lower()}")


def choose_platforms(names: str | Iterable[str]) -> list[Platform]:
    """From "host", "all", or names of FMI 2 or 3; a string may list several, with commas."""
    choices = {"host": [host_platform()], "all": list(PLATFORMS.values())}
    for known in PLATFORMS.values():
        choices[known.name] = choices[known.fmi2_name] = [known]
    chosen: dict[str, Platform] = {}
    for name in (names if isinstance(names, str) else ",".join(names)).lower().split(","):
        if name.strip() not in choices:
            raise ValueError(
                f"there is no platform {name!r}; choose from host, all, {', '.join(PLATFORMS)}"
            )
        for entry in choices[name.strip()]:
            # Of two builds for one platform, Zig's runs on more machines.
            if entry.zig_target or entry.name not in chosen:
                chosen[entry.name] = entry
    return sorted(chosen.values(), key=lambda entry: entry.name)


def zig(*arguments: str | Path, cwd: Path) -> None:
    """Zig keeps what it has compiled in its own cache, so only a first build is slow."""
    if importlib.util.find_spec("ziglang") is None:
        raise ValueError(
            "building for other platforms needs the Zig compiler: install the `cross` extra, "
            "or run `pip install ziglang`"
        )
    command = [sys.executable, "-m", "ziglang", *map(str, arguments)]
    try:
        done = subprocess.run(command, cwd=cwd, capture_output=True, timeout=TIME_LIMIT)
    except subprocess.TimeoutExpired:
        raise OSError(f"Zig did not finish in {TIME_LIMIT} s") from None
    if done.returncode:
        raise OSError(f"Zig failed: {done.stderr.decode(errors='replace')[-2000:].strip()}")


def zig_cc(target: Platform, *arguments: str | Path, cwd: Path) -> None:
    """Without debugging information, which would hold this machine's paths."""
    flags = (*C_FLAGS, "-mcpu=baseline", "-g0", "-fPIC", "-fvisibility=hidden")
    zig("cc", "-target", str(target.zig_target), *flags, *arguments, cwd=cwd)


def shared_library(
    target: Platform, name: str, directories: Sequence[Path], *options: str
) -> dict[str, bytes]:
    """The library made of every C file in `directories`; on Windows, also its import library."""
    naming = {"linux": f"-Wl,-soname,{name}", "darwin": f"-Wl,-install_name,@rpath/{name}"}
    arguments: list[str | Path] = [
        *(f"-I{directory}" for directory in directories),
        *(source for directory in directories for source in sorted(directory.glob("*.c"))),
        *options,
        naming.get(target.system, f"-Wl,--out-implib,{Path(name).stem}.lib"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        zig_cc(target, "-shared", "-s", *arguments, "-lm", "-o", name, cwd=Path(folder))
        return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}
