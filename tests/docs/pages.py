"""The fenced blocks of README.md and docs/*.md."""
import re
import shutil
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """Each block's language and text, in order."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)


def texts(page, language):
    return [text for tag, text in blocks(page) if tag == language]


def file_name(text):
    """A block whose first line is "# NAME.ext" stands for that file."""
    match = re.match(r"# ([\w/-]+\.\w+)\n", text)
    return match and match[1]


def prepare_folder(page, folder):
    """Gives a page's examples the example problems, and the files that the page shows."""
    shutil.copytree(ROOT / "problems", folder / "problems")
    for _, text in blocks(page):
        if name := file_name(text):
            (folder / name).write_text(text)
