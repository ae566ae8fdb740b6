"""Supports and loads, bound to the full part's faces, so that they hold on any shape derived from it."""
