"""manual.py SOURCE FOLDER: writes the README and the docs as the web pages that the dialogs' Help opens."""
import html
import posixpath
import shutil
import sys
from pathlib import Path
from typing import Optional
from urllib.parse import urlsplit
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.treeprocessors import Treeprocessor

PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="{top}manual.css">
</head>
<body>
<nav><a href="{top}index.html">Facility Cover</a> <a href="{top}algorithms.html">Algorithms</a></nav>
{body}
</body>
</html>
"""


def place_of(path: str) -> Optional[str]:
    """Where a file of the source lies in the manual, if anywhere."""
    if path == "README.md":
        return "index.html"
    if not path.startswith("docs/"):
        return None
    place = path[len("docs/"):]
    return place[:-len(".md")] + ".html" if place.endswith(".md") else place


class Relinker(Treeprocessor):  # type: ignore[misc]  # Python-Markdown has no type hints
    """Points links and pictures at the manual's files. A link into the code becomes text."""

    def __init__(self, path: str, top: str) -> None:
        super().__init__()
        self.folder = posixpath.dirname(path)
        self.top = top

    def run(self, root: Element) -> None:
        for tag, attribute in (("a", "href"), ("img", "src")):
            for element in root.iter(tag):
                address = urlsplit(element.get(attribute, ""))
                if address.scheme or not address.path:
                    continue
                place = place_of(posixpath.normpath(posixpath.join(self.folder, address.path)))
                if place:
                    element.set(attribute, address._replace(path=self.top + place).geturl())
                else:
                    element.tag = "span"
                    element.attrib.clear()


def page_of(path: str, text: str, top: str) -> str:
    converter = Markdown(extensions=["fenced_code", "tables", "toc"])
    converter.treeprocessors.register(Relinker(path, top), "relinker", 0)
    # GitHub's tables escape a bar even in code, and Python-Markdown leaves the backslash there.
    lines = converter.convert(text).splitlines()
    body = "\n".join(line.replace("\\|", "|") if line.startswith("<td") else line for line in lines)
    return PAGE.format(title=html.escape(text.partition("\n")[0].lstrip("# ")), top=top, body=body)


def write_manual(source: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    for file in [source / "README.md", *sorted(source.glob("docs/**/*.*"))]:
        path = file.relative_to(source).as_posix()
        place = place_of(path)
        assert place
        target = folder / place
        target.parent.mkdir(parents=True, exist_ok=True)
        if file.suffix == ".md":
            target.write_text(page_of(path, file.read_text("utf-8"), "../" * place.count("/")), "utf-8")
        else:
            shutil.copyfile(file, target)
    shutil.copyfile(source / "metadata" / "manual.css", folder / "manual.css")


if __name__ == "__main__":
    write_manual(*map(Path, sys.argv[1:]))
