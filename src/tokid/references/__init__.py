"""Bibliographies: find a list, split it, label each entry, normalise the fields and write them out."""
