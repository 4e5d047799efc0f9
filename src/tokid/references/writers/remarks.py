"""Facts that a format has no field or code for, put into words."""

from __future__ import annotations

from tokid.references.record import Date, Record

_SEASONS = ("", "Spring", "Summer", "Autumn", "Winter")


def full_note(record: Record) -> str:
    remarks = [record.fields["note"]] if "note" in record.fields else []
    remarks += [f'The {role} list ends in "et al."' for role in dict.fromkeys(record.shortened)]
    if record.arxiv:
        # Zotero reads this form from its Extra field.
        remarks.append(f"arXiv: {record.arxiv}")
    return "\n".join(remarks)


def season_of(date: Date) -> str:
    number: int = date.get("season", 0)
    return _SEASONS[number]
