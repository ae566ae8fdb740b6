"""Where our own files are."""

from pathlib import Path

PACKAGE = Path(__file__).absolute().parents[1]
# The folder with package.xml. A wheel has no folder around the package, so it carries one inside.
ADDON = PACKAGE / "addon" if (PACKAGE / "addon").is_dir() else PACKAGE.parent
RESOURCES = ADDON / "resources"
