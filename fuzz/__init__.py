"""Seeded fuzzing of tokid's parsers, tagger, trainer and model loader. docs/limits.md says how to run it."""
