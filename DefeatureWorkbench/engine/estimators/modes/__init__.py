"""What the absent features do to the natural frequencies."""
