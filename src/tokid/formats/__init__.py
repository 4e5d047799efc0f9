"""Corpus formats, document readers and output writers, one file each."""
