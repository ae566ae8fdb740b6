"""The FEM workbench's analyses: read as problems, and written for the simplified part."""
