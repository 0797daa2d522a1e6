"""Holds the manual to its word: manual.py links|snippets FOLDER."""
import json
import re
import subprocess
import sys
from pathlib import Path

what, root = sys.argv[1], Path(sys.argv[2])
pages = [root / "README.md", *sorted(root.glob("docs/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S)
    return [text for kind, text in found if kind == language]


def check_links():
    for page in pages:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name} links to {file}"
            assert not anchor or anchor in anchors(target), f"{page.name} links to #{anchor}"


def check_worked_example():
    """The draft is as the page shows it, and each value is within a tenth of its error."""
    page = root / "docs" / "calibration.md"
    Path("paths").symlink_to(root / "paths")
    subprocess.run(blocks(page, "sh")[0], shell=True, check=True)
    material, test, values = blocks(page, "")[:3]
    assert material in Path("fit.path").read_text() and test in Path("fit.path").read_text()
    subprocess.run(["matpoint", "-q", "--no-plot", "fit.path"], check=True)
    fitted = json.loads(Path("results/fit.json").read_text())["parameters"]
    for name, _, value, _, error, *_ in map(str.split, values.splitlines()):
        assert abs(fitted[name]["value"] - float(value)) < 0.1 * float(error), name
        assert abs(fitted[name]["std_error"] - float(error)) < 0.1 * float(error), name


def check_snippets():
    """Runs the first steps in the working folder, as their reader would."""
    docs = root / "docs"
    soil, clay = blocks(docs / "first-path.md", "")
    for name, text in {"first": blocks(pages[0], "")[0], "soil": soil, "clay": clay}.items():
        Path(f"{name}.path").write_text(text)
        run = subprocess.run(["matpoint", "--no-plot", f"{name}.path"], capture_output=True)
        assert run.returncode == 0 and not run.stderr, (name, run.stderr)
    subprocess.run(blocks(docs / "sweeps.md", "sh")[0], shell=True, check=True)
    check_worked_example()
    Path("snippet.py").write_text("".join(blocks(docs / "python.md", "python")))
    for example in root.glob("paths/*.path"):
        assert f"`{example.name}`" in (docs / "first-path.md").read_text(), example.name


{"links": check_links, "snippets": check_snippets}[what]()
