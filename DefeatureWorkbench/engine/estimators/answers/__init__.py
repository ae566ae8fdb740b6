"""What the engineer asks, read off a solution with the mesh's error in it; and meshes refined for that."""
