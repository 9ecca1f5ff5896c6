"""Every link of the manual leads to a file, and to a heading of it."""

import re


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_no_link_is_broken(drillmc):
    folders = ("input", "jobs", "postproc", "src", "tests")
    pages = [drillmc.root / "README.md",
             *(page for folder in folders for page in (drillmc.root / folder).rglob("*.md")
               if "/." not in str(page.relative_to(drillmc.root)))]
    links = [(page, *link) for page in pages
             for link in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text())]
    assert len(links) > 100
    assert [(str(page), name, anchor) for page, name, anchor in links
            if not (target := page.parent / name if name else page).exists()
            or anchor and anchor not in anchors(target)] == []
