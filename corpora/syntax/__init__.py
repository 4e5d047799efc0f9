"""The recipe of the shipped part-of-speech and phrase models."""
