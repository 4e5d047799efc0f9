"""From a document to the entries of its reference list: lines, columns, the section, and the split."""
