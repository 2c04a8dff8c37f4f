"""Runs each `console` block of the manual, and compares what it prints. UPDATE=1 rewrites the blocks."""

import os
import re

import pytest
from conftest import BINARY, ROOT, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?<=```console\n).*?(?=```\n)", re.DOTALL)
COMMAND = re.compile(r"^\$ (.*<<'EOF'\n(?s:.*?)\nEOF\n|.*\n)", re.MULTILINE)


def transcript(block, url):
    env = {"PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    text = ""
    for command in COMMAND.findall(block):
        script = command.replace("http://127.0.0.1:8080", url) + "true"
        text += f"$ {command}{run('bash', '-c', script, cwd=ROOT, env=env).rstrip()}\n"
    return text


@pytest.mark.parametrize("page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda it: it.name)
def test_the_examples_print_what_the_page_shows(page, url):
    actual = BLOCK.sub(lambda block: transcript(block[0], url), page.read_text())
    if os.environ.get("UPDATE"):
        page.write_text(actual)
    assert page.read_text() == actual


def test_links_lead_to_files():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text())]
    assert len(links) > 6
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_every_flag_of_the_service_is_listed_with_its_default():
    flags = re.findall(r"^ +(--[\w-]+) <.*?(?:\[default: (\S+)\])?$", run(BINARY, "serve", "--help"), re.MULTILINE)
    rows = dict(re.findall(r"^\| `(--[\w-]+)` \| (.*?) \|", (ROOT / "docs/operations.md").read_text(), re.MULTILINE))
    assert set(rows) == {flag for flag, _ in flags}
    for flag, default in flags:
        stated = re.sub(r"(\d+) MiB", lambda size: str(int(size[1]) << 20), rows[flag]).replace(",", "").strip("`")
        assert default in ("", stated), flag
