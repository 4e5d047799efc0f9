"""Invented values of every class, in many national styles. Each takes a seeded `random.Random`."""
