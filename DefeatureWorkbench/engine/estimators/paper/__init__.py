"""Antolín and Chanon's estimator, which reads the simplified solution and solves no patch."""
