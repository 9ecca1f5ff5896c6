"""What the number format of a spreadsheet's cell says of its value: a percentage, or a unit."""

import functools
import re
from dataclasses import dataclass

# Text in quotes or after a backslash; then what only colours, pads or fills; then any other sign.
TOKEN = re.compile(r'"([^"]*)"?|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|(General|E[-+]|.)',
                   re.IGNORECASE | re.DOTALL)
NAME = (r"[mck]?m|(met(er|re)|degree|ton(ne)?|kip|inche|sec|minute|hour|radian)s?|k?ft|ftUS|usft"
        r"|feet|foot|in|inch|[\"'″′”’°º%]|''|deg|rad|rev|rpm|m?s|min|hr?|k?g|tf?|k*(lb[fms]?|kgf)"
        r"|[kM]?N|k?daN|k?Nm|k?ftlbf?|[kMG]?Pa|bar|[pk]si|pp[fg]|sg|cc|l|gal|bbl|[gl]pm|fph")
UNIT = re.compile(rf"(?:{NAME})[23²³]?(?:[-./·* ](?:{NAME})[23²³]?)*\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Format:
    scale: float = 1  # from the value to the number that stands before the unit
    unit: str = ""
    ignored: str = ""  # words that are no unit


@functools.cache
def read_format(code: str) -> Format:
    """By its first section, which is that of positive numbers."""
    before, after, percent, thousands, has_digits = "", "", False, 0, False
    for *literal, sign in TOKEN.findall(code):
        if sign == ";":
            break
        if sign.lower() in ("0", "#", "?", "general", "e+", "e-"):
            before, after, thousands, has_digits = before + after, "", 0, True
        elif sign == "%":
            percent = True
        elif sign == "," and has_digits and not after:  # after the digits, it divides by 1000
            thousands += 1
        elif sign != "." or after:
            after += "".join(literal) + sign
    after = after.strip(" ()[]\xa0")
    if percent:
        return Format(100, "%")
    if has_digits and UNIT.fullmatch(after) and not re.search(r"[^\W\d]|['\"′°]", before):
        return Format(1000.0**-thousands, after.rstrip(".").replace("º", "°"))
    words = " ".join(f"{before} {after}".split())
    return Format(ignored=words if re.search(r"[^\W\d]|['\"′°]", words) else "")
