"""What is solved on a mesh. An analysis takes operators and gives solutions, in whichever physics."""
