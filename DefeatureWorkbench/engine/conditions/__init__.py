"""Supports and loads: where they are on the part, and what they ask of any shape made from it."""
