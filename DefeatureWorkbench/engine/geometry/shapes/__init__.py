"""Small, general questions and operations on OCCT's shapes."""
