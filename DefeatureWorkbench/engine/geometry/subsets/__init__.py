"""The part with any subset of its features, whole or within a box."""
