"""The shape to study: the user's part made sound, or the fluid in it."""
