"""Solutions in; errors, stresses and warnings out. No estimator changes what it is given."""
