"""A result as text, CSV or a web page."""
