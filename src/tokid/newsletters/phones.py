"""Phone and fax numbers in E.164, by libphonenumber."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import phonenumbers

_NORTH_AMERICAN = re.compile(r"(?:1[-. ]*)?\(?[2-9]\d\d\)?[-./ ]*\d{3}[-. ]+\d{4}(?!\d)")


@lru_cache(maxsize=4096)
def phone_value(text: str, region: str | None = None) -> dict[str, Any] | None:
    """None for a number that cannot be dialled from abroad as it stands, such as one without an area code."""
    text = re.sub(r"^\(?00(?=[1-9 ])", "+", text)
    try:
        number = phonenumbers.parse(text, region or "US")
    except phonenumbers.NumberParseException:
        return None
    # Old mail is full of numbers from plans that have since changed, so the less is assumed about
    # the country, the less is asked of the number.
    is_possible = (
        phonenumbers.is_possible_number_with_reason(number) == phonenumbers.ValidationResult.IS_POSSIBLE
    )
    if "+" in text:
        is_sound = is_possible or (number.country_code != 1 and 7 <= len(str(number.national_number)) <= 12)
    elif region is not None:
        if not phonenumbers.is_valid_number(number) and _NORTH_AMERICAN.match(text):
            abroad = phonenumbers.parse(text, "US")
            if phonenumbers.is_valid_number(abroad):
                number, is_possible = abroad, True
        is_sound = is_possible
    else:
        is_sound = is_possible and (phonenumbers.is_valid_number(number) or bool(_NORTH_AMERICAN.match(text)))
    if not is_sound:
        return None
    value = {"phone": phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)}
    return value | {"extension": number.extension} if number.extension else value
