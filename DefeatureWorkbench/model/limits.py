"""The stated limits. Each lies well above what real work needs, and going past one is refused at once."""

MEGABYTE = 2**20

MAX_PART_BYTES = 1024 * MEGABYTE
MAX_UNPACKED_BYTES = 4096 * MEGABYTE  # of an FCStd, which is a zip archive
MAX_SETUP_BYTES = 4 * MEGABYTE
MAX_FORMULA_LENGTH = 10_000  # characters
MAX_FORMULA_DEPTH = 200  # operations inside one another
MAX_MODES = 50
MAX_UNKNOWNS = 10_000_000  # as predicted from the mesh size
