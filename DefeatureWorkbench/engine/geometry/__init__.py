"""Finds the features of a part, removes them and puts them back."""
