"""One module for each kind of condition, named as in `model.conditions`. Its `terms` says what it does."""
