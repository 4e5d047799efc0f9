"""Counting, estimating and refining: all that turns a corpus into a frozen model."""
