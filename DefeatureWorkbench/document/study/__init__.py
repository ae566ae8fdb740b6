"""The study in a document: its inputs, its stored result and what leaves it."""
