"""The recipe for the model that finds where the entries of a reference list begin."""
