"""The frozen model: its settings, its states, its file, and tagging with it."""
