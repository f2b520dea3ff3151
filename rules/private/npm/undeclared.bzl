"""Finds what a package's types import without listing it. Many count on the package manager having hoisted it."""

load(":graph.bzl", "types_name")

visibility("private")

TYPESCRIPT = (".ts", ".tsx", ".mts", ".cts")

JAVASCRIPT = (".js", ".jsx", ".mjs", ".cjs")

# A line that is no comment, up to a specifier or a reference.
_IMPORT_LINE = """^(/// *<reference +(types|path) *= *|( *[^ */].*[^A-Za-z]| +)?(from|import|require) *[(]? *)["'][.@A-Za-z0-9][^"' ]*["']"""

_ENTRY_FIELDS = ["exports", "main", "types", "typesVersions", "typings"]

def _stem(path):
    """A path with no extension and no steps back, so that an import of `a.js` finds `a.d.ts`."""
    parts = []
    for part in path.split("/"):
        if part == "..":
            parts = parts[:-1]
        elif part not in ["", "."]:
            parts.append(part)
    path = "/".join(parts)
    return path.rpartition(".")[0].removesuffix(".d") if path.endswith(TYPESCRIPT + JAVASCRIPT) else path

def _imports_by_file(rctx, folder):
    includes = ["--include=*" + extension for extension in TYPESCRIPT]
    found = rctx.execute(["env", "LC_ALL=C", "grep", "-roaE"] + includes + [_IMPORT_LINE, folder])
    imports = {}
    for line in found.stdout.splitlines():
        file, _, text = line.partition(":")
        specifier = text[:-1].replace("'", '"').rpartition('"')[2]
        is_path = text.startswith("///") and "<reference path" in text
        imports.setdefault(file.removeprefix(folder + "/"), []).append("./" + specifier if is_path else specifier)
    return imports

def _entry_points(rctx, folder):
    """Every text in the fields of package.json that name files."""
    path = rctx.path(folder + "/package.json")
    text = rctx.read(path, watch = "no") if path.exists and not path.is_dir else ""
    manifest = json.decode(text[max(text.find("{"), 0):], default = None)
    fields = [manifest.get(field) for field in _ENTRY_FIELDS] if type(manifest) == "dict" else []
    return ["index"] + json.encode(fields).split('"')[1::2]

def _reached_files(imports, entry_points):
    files = {}
    for file in imports:
        files.setdefault(_stem(file), []).append(file)

    # `./dist/*` names a folder's files. A bare `./*` says no more than having no `exports` does.
    folders = tuple([_stem(entry.partition("*")[0]) for entry in entry_points if "*" in entry and _stem(entry.partition("*")[0])])
    wanted = [_stem(entry) for entry in entry_points] + [stem for stem in files if stem.startswith(folders)]
    reached = {}
    for _ in range(len(files) + 1):
        fresh = {file: True for stem in wanted for file in files.get(stem, []) + files.get(_stem(stem + "/index"), []) if file not in reached}
        if not fresh:
            break
        reached.update(fresh)
        wanted = [_stem(file + "/../" + specifier) for file in fresh for specifier in imports[file] if specifier.startswith(".")]
    return reached

def _unlisted(specifiers, declared):
    names = {}
    for specifier in specifiers:
        name = "/".join(specifier.split("/")[:2 if specifier.startswith("@") else 1])
        if not name.startswith(".") and name not in declared and types_name(name) not in declared:
            names[name] = True
            names[types_name(name)] = True
    return sorted(names)

def undeclared_imports(rctx, folder, declared):
    """Scans an unpacked package.

    Args:
      rctx: the repository's context.
      folder: where the package's files are.
      declared: its own name, and those that it lists.

    Returns:
      Two lists of names: those that its entry points lead to, and those that only stray files, such as templates, import.
    """

    # It imports `events`, `url` and the like, and declares them too. Packages of those names play no part.
    if declared[0] == "@types/node":
        return [], []
    imports = _imports_by_file(rctx, folder)
    everywhere = _unlisted({specifier: True for specifiers in imports.values() for specifier in specifiers}, declared)
    if not everywhere:
        return [], []
    reached = _reached_files(imports, _entry_points(rctx, folder))
    needed = _unlisted({specifier: True for file in reached for specifier in imports[file]}, declared)
    return needed, [name for name in everywhere if name not in needed]
