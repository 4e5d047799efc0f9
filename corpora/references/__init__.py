"""The recipe of the shipped `references` model: `python -m corpora.references.build`."""
