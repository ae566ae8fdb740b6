"""Finds sets of faces that look like features. Nothing here changes the part."""
