"""Tells whether an entry of a lock is one that a package manager could have written.

Its text goes into paths, labels, flag files and the arguments of npm, so nothing else may pass.
"""

load(":locations.bzl", "installed_name", "is_installed")

visibility("private")

DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"]

_ALPHANUMERIC = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

_SOURCES = ("file:", "git+", "git:", "http://", "https://")

_FIELD_TYPES = (
    {field: ["dict"] for field in DEPENDENCY_FIELDS + ["offered", "siblings"]} |
    {field: ["list", "string"] for field in ["cpu", "libc", "os", "patches"]} |
    {field: ["string"] for field in ["copyOf", "integrity", "name", "problem", "resolved", "version"]}
)

def _consists_of(text, characters):
    return text != "" and text.lstrip(characters) == ""

def _is_one_line(text):
    return not any([character in text for character in "\0\t\n\r".elems()])

def _is_name(name):
    parts = name.removeprefix("@").split("/")
    return (
        len(parts) == (2 if name.startswith("@") else 1) and
        all([_consists_of(part, _ALPHANUMERIC + "-._~!*'()") and part.strip(".") for part in parts])
    )

def _is_location(location):
    """npm writes the shortest path, so `..` comes only at its start."""
    parts = location.split("/")
    steps_up = len([part for part in parts if part == ".."])
    return _is_one_line(location) and all([part not in ["", ".", ".."] for part in parts[steps_up:]])

def _source_problem(entry):
    resolved = entry.get("resolved", "")
    version = entry.get("version", "0")
    if "name" in entry and not _is_name(entry["name"]):
        return "has the name {}, which is not a package name".format(repr(entry["name"]))
    if resolved and not resolved.startswith(_SOURCES):
        return "is resolved to {}, which is not a URL or a `file:` path".format(repr(resolved))

    # npm would read any other text after the @ as a path, a URL or a tag.
    is_version = _consists_of(version, _ALPHANUMERIC + ".+-") and version[0].isdigit() and not version.endswith((".gz", ".tar", ".tgz"))
    if not is_version and not resolved.startswith(("file:", "git")) and "copyOf" not in entry and "problem" not in entry:
        return "has the version {}, which is not a version number".format(repr(version))
    return None

def entry_problem(location, entry):
    """Looks an entry over.

    Args:
      location: its key.
      entry: its value.

    Returns:
      What is wrong with it, as the end of a sentence, or None.
    """
    if type(entry) != "dict":
        return "is not an object"
    if location and not _is_location(location):
        return "is not a plain relative path"
    for field, types in _FIELD_TYPES.items():
        value = entry.get(field, "" if "string" in types else {})
        if type(value) not in types or (type(value) == "string" and not _is_one_line(value)):
            return "has a malformed `{}`".format(field)
    if not all([_is_name(name) for name in entry.get("siblings", {})]):
        return "depends on something that is not a package name"
    if not is_installed(location):
        return None
    if not _is_name(installed_name(location)):
        return "does not end in a package name"
    if entry.get("link"):
        return None
    return _source_problem(entry)
