"""Marks the texts that the window translates, in the layers that cannot import Qt."""


def QT_TRANSLATE_NOOP(context: str, text: str) -> str:  # the name that lupdate looks for
    return text
