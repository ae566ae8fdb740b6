"""The full part's stresses: on its walls, about its sharp corners, and the highest of them all."""
