"""Compares what a release made with what is made today: compare.py RELEASE FOLDER."""
import csv
import json
import re
import sys
from pathlib import Path

EXACT = 1e-9
# These count work or word a message, and may change.
FREE = {"iterations", "substeps", "law_calls", "runs", "matpoint", "message"}
NUMBER = r"-?\d+\.?\d*(?:e[-+]?\d+)?"


def accuracy_of(path):
    found = re.search(r"accuracy = (\S+)", path.read_text()) if path.exists() else None
    return 1e-3 if not found else EXACT if found[1] == "off" else float(found[1])


def family(name):
    """Stresses share a scale, and so do strains."""
    if re.match(r"eps|gamma|strain|accumulated", name):
        return "strain"
    return "stress" if re.match(r"sig|back|stress|(p|q|u|mises)$", name) else name


def same_values(old, new, accuracy):
    """Each is a list of rows, by name."""
    assert len(old) == len(new), f"{len(new)} rows, not {len(old)}"
    scale = {}
    for row in old:
        for name, value in row.items():
            if re.fullmatch(NUMBER, str(value)):
                scale[family(name)] = max(scale.get(family(name), 0), abs(float(value)))
    for was, now in zip(old, new):
        assert list(now)[:len(was)] == list(was), f"the columns are {list(now)}"
        for name in was.keys() - FREE:
            assert was[name] == now[name] or abs(
                float(was[name]) - float(now[name])) <= accuracy * scale[family(name)], \
                f"{name} is {now[name]}, not {was[name]}"


def same_json(old, new, accuracy, key=""):
    if key == "final":
        same_values([old], [new], accuracy)
    elif isinstance(old, dict):
        assert old.keys() <= new.keys(), f"{old.keys() - new.keys()} is gone"
        # Of a whole table, these describe whichever pair happens to be furthest apart.
        whole = old.get("check", "").startswith("file")
        pair = {"actual", "expected", "error", "tolerance"} if whole else set()
        for name in old.keys() - FREE - pair - {"std_error"}:
            same_json(old[name], new[name], accuracy, name)
    elif key == "warnings":
        places = [str(text).split(": ")[0].split("/")[-1] for text in new]
        assert len(old) <= len(new), "a warning is gone"
        for text in old:
            assert str(text).split(": ")[0].split("/")[-1] in places, f"{text} is gone"
    elif isinstance(old, list):
        assert len(old) == len(new), key
        for was, now in zip(old, new):
            same_json(was, now, accuracy, key)
    elif isinstance(old, float) or (key == "error" and old is not None):
        assert abs(old - new) <= accuracy * abs(old) + EXACT * (key == "error"), f"{key} is {new}"
    else:
        assert old == new, f"{key} is {new}, not {old}"


def same_text(old, new, accuracy):
    assert re.sub(NUMBER, "", old) == re.sub(NUMBER, "", new), new
    # Standard errors have since been corrected, for the bias of step control.
    old, new = (re.sub("standard error .*", "", text) for text in (old, new))
    for was, now in zip(old.splitlines(), new.splitlines()):
        pairs = [(float(a), float(b))
                 for a, b in zip(re.findall(NUMBER, was), re.findall(NUMBER, now))]
        noise = 1e-14 * max((abs(a) for a, _ in pairs if abs(a) < 1e29), default=0)
        assert all(abs(a - b) <= accuracy * abs(a) + noise for a, b in pairs), now


def compare(release, folder):
    for file in sorted((release / "made").iterdir()):
        print(file.name)
        old, new = file.read_text(), (folder / file.name).read_text()
        path = release / (file.name.split(".")[0] + ".path")
        accuracy = accuracy_of(path)
        if file.suffix == ".csv":
            same_values(*(list(csv.DictReader(t.splitlines())) for t in (old, new)), accuracy)
        elif file.suffix == ".json":
            # A `fit` with no start begins where matpoint thinks best.
            if re.search("= fit$", path.read_text(), re.MULTILINE):
                old = re.sub(r'"misfit_before": {[^}]*},', "", old)
            same_json(json.loads(old), json.loads(new), accuracy)
        else:
            same_text(old, new, accuracy if file.suffix == ".path" else EXACT)


if __name__ == "__main__":
    compare(*map(Path, sys.argv[1:]))
