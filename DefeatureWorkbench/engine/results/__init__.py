"""From solves to what the user gets: figures, warnings and fields."""
