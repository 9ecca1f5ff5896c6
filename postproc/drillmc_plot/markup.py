"""HTML in which a plain string is always text: only what `tag` built passes as markup."""

import base64
import html
from collections.abc import Iterable, Sequence


class Markup(str):
    pass


def join(parts: Iterable[str]) -> Markup:
    return Markup("".join(p if isinstance(p, Markup) else html.escape(p) for p in parts))


def tag(name: str, /, *children: str, **attributes: str) -> Markup:
    """`class_` stands for class, and `data_label` for data-label."""
    start = name + "".join(f' {key.rstrip("_").replace("_", "-")}="{html.escape(value)}"'
                           for key, value in attributes.items())
    if name in ("img", "meta", "link"):
        return Markup(f"<{start}>")
    return Markup(f"<{start}>{join(children)}</{name}>")


def data_address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    """The first cell names its row. The others carry their heading, for narrow screens."""
    body = [tag("tr", tag("th", name, scope="row"),
                *(tag("td", cell, data_label=label) for label, cell in zip(headings[1:], cells)))
            for name, *cells in rows]
    if not body:
        return Markup()
    head = tag("tr", *(tag("th", heading, scope="col") for heading in headings))
    return tag("table", tag("thead", head), tag("tbody", *body))
