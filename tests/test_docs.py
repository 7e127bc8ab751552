import re
import shlex
from importlib import import_module
from pathlib import Path

import pytest

from tests.surface import PUBLIC_MODULES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(doc, language):
    return re.findall(rf"^```{language}\n(.*?)^```", doc.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "doc", [doc for doc in PAGES if blocks(doc, language)], ids=lambda doc: doc.name
    )


@pages_with("python")
def test_the_python_examples_run(doc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(doc, "python"):
        exec(compile(block, doc.name, "exec"), names)
    assert len(names) > 1


@pages_with("console")
def test_the_console_examples_run(doc, cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    commands = re.findall(
        r"^\$ (?:\S*wearwise|python start.py) (.*)", "".join(blocks(doc, "console")), re.MULTILINE
    )
    assert commands
    for command in commands:
        done = cli(*shlex.split(command))
        assert not done.code, done.err


@pytest.mark.parametrize("doc", PAGES, ids=lambda doc: doc.name)
def test_every_link_leads_somewhere(doc):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", doc.read_text()):
        target = doc.parent / path if path else doc
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [doc.name for doc in PAGES[1:] if f"(docs/{doc.name})" not in readme] == []


def undocumented(module, names, texts):
    """A name counts only where it is set as code, on a page that names its module."""
    named = re.compile(rf"{re.escape(module)}(?!\.[a-z_]+ import|\w)")
    code = [
        " ".join(re.findall(r"^```python\n.*?^```|(?<!`)`[^`\n]+`", text, re.MULTILINE | re.DOTALL))
        for text in texts
        if named.search(text)
    ]
    return set(names) - set(re.findall(r"\w+", " ".join(code)))


@pytest.mark.parametrize("module", PUBLIC_MODULES)
def test_every_public_name_is_documented(module):
    names = PUBLIC_MODULES[module] or import_module(module).__all__
    assert undocumented(module, names, [doc.read_text() for doc in PAGES]) == set()


def test_a_stray_word_documents_nothing():
    pages = ["`wearwise.x` can `fit` a Table and read it.", "Elsewhere, `read` is code."]
    assert undocumented("wearwise.x", ["fit", "Table", "read"], pages) == {"Table", "read"}
