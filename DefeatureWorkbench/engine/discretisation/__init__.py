"""From a plan's shapes to meshes with their operators."""
