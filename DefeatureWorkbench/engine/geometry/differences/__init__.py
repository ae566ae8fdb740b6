"""The material by which the full part and a simplified one differ."""
