"""One normaliser per kind of field. Each takes the record and the text of a span, and fills in the record."""
