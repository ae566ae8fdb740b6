"""The failures that reach a user. Each message names the cause, then the cure."""


class DefeatureError(Exception):
    """Any failure that Defeature can explain."""


class InputError(DefeatureError):
    """The part, the analysis or an option cannot be used as it is."""


class ComputationError(DefeatureError):
    """The input is sound, but the geometry kernel, the mesher or a solver gave up."""


class Cancelled(DefeatureError):
    """The user stopped the work."""
