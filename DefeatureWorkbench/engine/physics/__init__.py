"""One law for each physics, and the medium that they make up. All else in the engine serves them all."""
