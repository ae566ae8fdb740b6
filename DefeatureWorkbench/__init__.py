"""Defeature: which features of a part matter to its simulation, and by how much."""
