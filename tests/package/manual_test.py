"""manual_test.py PLUGIN_FOLDER: every link in the manual that is shipped leads somewhere."""
import sys
import unittest
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlsplit

MANUAL = Path(sys.argv[1], "manual").resolve()


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.links, self.text = {""}, [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.anchors.update(value for name, value in attributes if name == "id")
        self.links += [urlsplit(value) for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


class ManualTest(unittest.TestCase):
    pages = {path: Page(path) for path in MANUAL.rglob("*.html")}

    def test_links_and_pictures_are_there_and_each_page_is_linked(self):
        linked = set()
        for path, page in self.pages.items():
            for link in (link for link in page.links if not link.scheme):
                with self.subTest(page=path.name, link=link.geturl()):
                    target = (path.parent / link.path).resolve() if link.path else path
                    self.assertTrue(target.is_file() and MANUAL in target.parents)
                    self.assertIn(link.fragment, self.pages[target].anchors if link.fragment else {""})
                    linked |= {target} - {path}
        self.assertIn(MANUAL / "index.html", linked)
        self.assertEqual(set(self.pages) - linked, set())

    def test_no_markdown_is_left(self):
        for path, page in self.pages.items():
            with self.subTest(page=path.name):
                self.assertNotRegex(page.text, r"```|\|---|\]\([\w./#-]+\)")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
