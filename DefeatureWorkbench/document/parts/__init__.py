"""Parts in documents and files: their shapes, their histories and references to their faces."""
