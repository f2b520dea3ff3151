"""Selects a package's sources as a tsconfig does. tools/init/selection.ts must agree with it."""

visibility("//rules/...")

_TYPESCRIPT = (".ts", ".tsx", ".mts", ".cts")
_JAVASCRIPT = (".js", ".jsx", ".mjs", ".cjs")
_INSTALL_FOLDERS = ["bower_components", "jspm_packages", "node_modules"]

# By extension, those that `tsc` prefers in a file of the same name.
_PREFERRED = {
    ".cjs": [".cts", ".d.cts"],
    ".d.cts": [".cts"],
    ".d.mts": [".mts"],
    ".d.ts": [".ts", ".tsx"],
    ".js": [".ts", ".tsx"],
    ".jsx": [".ts", ".tsx", ".js"],
    ".mjs": [".mts", ".d.mts"],
    ".tsx": [".ts"],
}

def _has_wildcard(pattern):
    return "*" in pattern or "?" in pattern

def _is_beyond_bazel(pattern):
    """Bazel refuses `?`, and drops parentheses."""
    return any([sign in pattern for sign in ["?", "(", ")"]])

def _matches(pattern, file):
    ends = [0]
    for sign in pattern.replace("**/", "\n").elems():
        if sign == "\n":
            ends += [at + 1 for at in range(min(ends), len(file)) if file[at] == "/"]
        elif sign == "*":
            ends = {end + step: True for end in ends for step in range(len(file[end:].partition("/")[0]) + 1)}.keys()
        else:
            ends = [end + 1 for end in ends if file[end:end + 1] == sign or (sign == "?" and file[end:end + 1] not in ["", "/"])]
        if not ends:
            return False
    return len(file) in ends

def _for_bazel(pattern):
    """A pattern that Bazel takes, and that matches at least as much."""
    names = pattern.replace("?", "*").replace("(", "*").replace(")", "*").split("/")
    return "/".join([name if name == "**" else _single_stars(name) for name in names])

def _single_stars(name):
    parts = name.split("*")
    return "*".join([part for index, part in enumerate(parts) if part or index in [0, len(parts) - 1]])

def _is_passed_over(name):
    return name.startswith(".") or name in _INSTALL_FOLDERS

def _glob(patterns, **arguments):
    return [file.removeprefix(":") for file in native.glob(patterns, allow_empty = True, **arguments)]

def _starts(pattern):
    """Spells out a wildcard at the top, so that Bazel walks neither an install nor its own links."""
    first, _, rest = pattern.partition("/")
    if first not in ["*", "**"] or not rest:
        return [pattern]
    names = [
        name
        for name in _glob(["*"], exclude_directories = 0)
        if not _is_passed_over(name) and (native.package_name() or not name.startswith("bazel-"))
    ]
    return [name + "/" + rest for name in names] if first == "*" else [rest] + [name + "/" + pattern for name in names]

def _is_reached(file, names):
    """No wildcard matches a hidden name, an install, or minified code."""
    allows_hidden = any([name.startswith(".") and _has_wildcard(name) for name in names])
    if file.endswith(".min.js") and ".min." not in names[-1]:
        return False
    return all([name in names or (allows_hidden and name.startswith(".")) for name in file.split("/") if _is_passed_over(name)])

def _is_at_or_below(file, paths):
    names = file.split("/")
    return any(["/".join(names[:length + 1]) in paths for length in range(len(names))])

def _select(include, exclude, extensions):
    paths = {path.removeprefix(":"): True for path in exclude if not _has_wildcard(path)}
    wild = [pattern + below for pattern in exclude if _has_wildcard(pattern) for below in ["", "/**/*"]]
    slow = [pattern for pattern in wild if _is_beyond_bazel(pattern)]
    quick = [_for_bazel(pattern) for pattern in wild if pattern not in slow]
    files = {}
    for written in include:
        is_folder = not any([sign in written.rpartition("/")[2] for sign in [".", "*", "?"]])
        pattern = written + "/**/*" if is_folder else written
        names = pattern.split("/")
        starts = [_for_bazel(start) for start in _starts(pattern) if not _is_at_or_below(start, paths)]
        for file in _glob(starts, exclude = quick):
            if not file.endswith(extensions) or not _is_reached(file, names) or _is_at_or_below(file, paths):
                continue
            if (not _is_beyond_bazel(pattern) or _matches(pattern, file)) and not any([_matches(one, file) for one in slow]):
                files[file] = True
    return files

def _is_shadowed(file, files):
    return any([
        file.removesuffix(extension) + other in files
        for extension, others in _PREFERRED.items()
        if file.endswith(extension)
        for other in others
    ])

def ts_glob(include, exclude = [], only = None, javascript = False):
    """Lists the package's TypeScript files, by patterns that mean what they do in a tsconfig.

    ```starlark
    ts_library(name = "app", srcs = ts_glob(["src"], exclude = ["**/*.test.*"]))
    ts_library(name = "tests", srcs = ts_glob(["src"], only = ["**/*.test.*"]))
    ```

    Args:
      include: folders, files and patterns, from the package's folder.
      exclude: those to leave out.
      only: if given, just the files that `exclude` would leave out if it had these too.
      javascript: whether JavaScript counts, as under `allowJs`.

    Returns:
      A list for `srcs`, which may be empty.
    """
    for argument, value in {"exclude": exclude, "include": include, "only": only or []}.items():
        if type(value) != "list":
            fail("ts_glob: {0} = {1} is not a list. Write [{1}].".format(argument, repr(value)))
    extensions = _TYPESCRIPT + (_JAVASCRIPT if javascript else ())
    files = _select(include, exclude, extensions)
    others = {} if only == None else _select(include, exclude + only, extensions)
    return [
        ":" + file if file.startswith("@") else file
        for file in sorted(files)
        if file not in others and not _is_shadowed(file, files)
    ]
