"""The manual's links lead somewhere, and its user's part stays short."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


class Manual(unittest.TestCase):
    def test_every_link_has_its_page_and_heading(self):
        broken = []
        for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")):
            for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
                target = page.parent / name if name else page
                if not target.exists() or (anchor and anchor not in anchors_of(target)):
                    broken.append(f"{page.name}: {name}#{anchor}")
        self.assertEqual(broken, [])

    def test_the_users_part_has_18000_words_at_most(self):
        self.assertLessEqual(sum(len(page.read_text().split()) for page in ROOT.glob("docs/*.md")), 18_000)


unittest.main()
