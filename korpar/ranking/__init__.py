"""Weights that put the parses in order."""
