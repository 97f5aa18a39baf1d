"""The shape of the source: modules depend one way, and each crate can stand alone."""

import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CRATES = sorted(path.parent for path in ROOT.glob("crates/*/src"))
each_crate = pytest.mark.parametrize("crate", CRATES, ids=lambda crate: crate.name)


def sources(folder):
    """The code of each module by its path, without comments and unit tests."""
    found = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", file.read_text("utf-8"))[0]
        found[parts[:-1] if parts[-1] in ("lib", "mod") else parts] = re.sub("//.*", "", code)
    return found


def paths(code):
    """Each path in the code, with the braces of `use` multiplied out."""
    braces = re.compile(r"((?:\w+::)+)\{([^{}]*)\}")
    while braces.search(code):
        code = braces.sub(lambda m: ",".join(m[1] + x.strip() for x in m[2].split(",")), code)
    return [tuple(path.split("::")) for path in re.findall(r"\w+(?:::\w+)+", code)]


def home(modules, module, path, followed=()):
    """The module that defines what `path` names in `module`, through any imports on the way."""
    for place, name in enumerate(path):
        if name in ("crate", "super", "self"):
            module = {"crate": (), "super": module[:-1], "self": module}[name]
        elif (*module, name) in modules:
            module = (*module, name)
        else:
            uses = paths(" ".join(re.findall(r"\buse [^;]*;", modules[module])))
            source = next((use for use in uses if use[-1] == name), None)
            if source is None or (module, source) in followed:
                return module
            return home(modules, module, source + path[place + 1 :], (*followed, (module, source)))
    return module


def circle(modules):
    """Siblings that need each other, where a folder counts as one. A parent and child may."""
    needs = defaultdict(set)
    for module, code in modules.items():
        for used in {home(modules, module, path) for path in set(paths(code))}:
            fork = [i for i, (a, b) in enumerate(zip(module, used, strict=False), 1) if a != b]
            if fork:
                needs["/".join(module[: fork[0]])].add("/".join(used[: fork[0]]))
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


@each_crate
def test_no_modules_import_each_other(crate):
    assert circle(sources(crate / "src")) is None


def test_a_circle_is_found_through_a_folder_and_a_re_export():
    modules = {
        (): "pub use a::{A, Other};",
        ("a",): "use crate::b::c::C;",
        ("b",): "",
        ("b", "c"): "use std::fmt;",
    }
    assert circle(modules) is None
    modules["b", "c"] = "use crate::{A, b::{self}};"
    assert set(circle(modules)) == {"a", "b"}


@each_crate
def test_a_crate_has_its_readme_and_the_licences(crate):
    assert (crate / "README.md").is_file()
    for licence in "LICENSE-APACHE", "LICENSE-MIT":
        assert (crate / licence).read_bytes() == (ROOT / licence).read_bytes()


def test_the_paths_in_the_guide_for_developers_exist():
    guide = (ROOT / "docs" / "development.md").read_text("utf-8")
    named = re.findall(r"`((?:crates|docs|tests)/[^`]*)`", guide)
    assert named and [path for path in named if not (ROOT / path).exists()] == []
