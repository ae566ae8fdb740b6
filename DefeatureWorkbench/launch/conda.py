"""The conda environment that we make for the engine, where pip cannot supply its packages."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from ..model.errors import InputError

TOOLS = ("micromamba", "mamba", "conda")  # they take the same arguments; the fastest comes first
# The versions are those that the tests run with.
SPECS = (
    "python=3.11",
    "numpy=1.26",
    "scipy",
    "pythonocc-core=7.8",
    "python-gmsh",
    "scikit-fem",
    "meshio",
    "psutil",
)
OPTIONAL = ("scikit-sparse",)  # an environment that was made without it is finished too

_FOLDER_NAME = "DefeatureEngine"
_MARK = "made-by-defeature.txt"
_MARK_TEXT = "Defeature keeps its engine in env, and may clear that folder. Delete this one to remove both.\n"
_DISTRIBUTIONS = ("micromamba", "miniforge3", "mambaforge", "miniconda3", "anaconda3", "conda")
_SYSTEM_FOLDERS = ("/usr/local/bin", "/opt/homebrew/bin", "/usr/bin")


@dataclass(frozen=True)
class CondaEnvironment:
    """The engine's own environment, whether it exists yet or not.

    It lies in FreeCAD's user data folder, which has one path inside a Flatpak or a Snap and outside it.
    """

    user_data: Path

    @property
    def folder(self) -> Path:
        """What holds the environment and our mark. A tool would clear a mark inside the environment."""
        return self.user_data / _FOLDER_NAME

    @property
    def prefix(self) -> Path:
        return self.folder / "env"

    @property
    def python(self) -> Path:
        return self.prefix / ("python.exe" if sys.platform == "win32" else "bin/python")

    @property
    def finished(self) -> bool:
        """Whether every package has arrived, by our command or by one that the user pasted.

        A tool writes a package's record after its files, and after those of what it depends on.
        """
        names = {record.name.rsplit("-", 2)[0] for record in self._records()}
        wanted = {spec.partition("=")[0] for spec in SPECS}
        return wanted <= names and (self.folder / _MARK).is_file() and self.python.is_file()

    def command(self, tool: str) -> list[str]:
        """The command that creates it, from conda-forge alone."""
        channel = ("--override-channels", "--channel", "conda-forge")
        return [tool, "create", "--yes", "--prefix", str(self.prefix), *channel, *OPTIONAL, *SPECS]

    def claim(self) -> None:
        """Marks the folder as ours. It must come before the command is shown, since that overwrites."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            marked = (self.folder / _MARK).is_file()
            if self.prefix.is_symlink() or (not marked and any(self.folder.iterdir())):
                raise InputError(
                    f"The engine needs a conda environment in {self.folder}, but that holds files which "
                    "Defeature did not make, so it is left alone. Move it away, and try again."
                )
            if not marked:
                (self.folder / _MARK).write_text(_MARK_TEXT, encoding="utf-8")
        except OSError as error:
            raise InputError(
                f"The engine needs a conda environment in {self.folder}, which cannot be made: {error}. "
                "Move away what is in its place, or allow writing there, and try again."
            ) from None

    def clear(self) -> None:
        """Removes what an earlier attempt has left."""
        self.claim()
        try:
            for record in self._records():  # first, or half of an environment could pass for finished
                record.unlink()
            if self.prefix.exists():
                shutil.rmtree(self.prefix)
        except OSError as error:
            raise InputError(
                f"{self.prefix} could not be cleared: {error}. Close what uses it, and try again."
            ) from None

    def _records(self) -> list[Path]:
        try:
            return list(self.prefix.glob("conda-meta/*.json"))
        except OSError:
            return []


def conda_prefix(python: str) -> Path | None:
    """The conda environment that an interpreter belongs to, ours or not."""
    folder = Path(python).parent
    prefix = folder.parent if folder.name == "bin" else folder
    return prefix if (prefix / "conda-meta").is_dir() else None


def conda_tools() -> list[str]:
    """The conda tools that can be seen from here, best first."""
    # Not conda.bat: Windows would hand its arguments to a shell.
    names = [f"{name}.exe" if sys.platform == "win32" else name for name in TOOLS]
    usual = os.pathsep.join(map(str, _usual_folders()))
    found = [
        *(shutil.which(os.environ.get(variable, "")) for variable in ("MAMBA_EXE", "CONDA_EXE")),
        *(shutil.which(name) for name in names),
        *(shutil.which(name, path=usual) for name in names),
    ]
    return list(dict.fromkeys(filter(None, found)))


def _usual_folders() -> list[Path]:
    """Where the installers put their tools. A desktop launcher has none of these on its PATH."""
    home = Path.home()
    if sys.platform == "win32":
        parents = [home, *(Path(os.environ.get(name, home)) for name in ("LOCALAPPDATA", "PROGRAMDATA"))]
        inside, loose = ("Scripts", "Library/bin", "."), [home / ".local/bin"]
    else:
        parents = [home, home / "opt", Path("/opt")]
        inside, loose = ("bin",), [home / ".local/bin", home / "bin", *map(Path, _SYSTEM_FOLDERS)]
    return [parent / name / each for parent in parents for name in _DISTRIBUTIONS for each in inside] + loose


def sandbox() -> str:
    """The kind of sandbox that hides the host's programs from us: "Flatpak", "Snap", or none."""
    return "Flatpak" if os.environ.get("FLATPAK_ID") else "Snap" if os.environ.get("SNAP_NAME") else ""
