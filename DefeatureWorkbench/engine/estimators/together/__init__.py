"""What the absent features do together. It is measured: between their patches, or on the full part."""
