"""What the 3D view shows of a study."""
