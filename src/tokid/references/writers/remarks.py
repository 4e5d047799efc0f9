"""Facts that CSL and RIS have no field for, worded for the note."""

from __future__ import annotations

from tokid.references.record import Record


def full_note(record: Record) -> str:
    remarks = [record.fields["note"]] if "note" in record.fields else []
    remarks += [f'The {role} list ends in "et al."' for role in dict.fromkeys(record.shortened)]
    if record.arxiv:
        # Zotero reads this form from its Extra field.
        remarks.append(f"arXiv: {record.arxiv}")
    return "\n".join(remarks)
