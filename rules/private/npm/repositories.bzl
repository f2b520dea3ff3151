"""The repositories that hold one npm package each. Bazel fetches only those that a build needs."""

load(":fetch.bzl", "TARBALL", "copy_verified", "fetch_tarball")
load(":graph.bzl", "types_name")
load(":locations.bzl", "path_in_repository")

visibility("private")

_BUILD = """load({rules}, "npm_pack", "npm_package")
load({names}, "NAMES")

package(default_visibility = ["//visibility:public"])

npm_pack(name = "pack", {pack})

npm_package(
    name = "undeclared",
    needs = [{hub} + name + ":_declared" for name in {undeclared} if name in NAMES],
)
"""

_COMMON_ATTRS = {
    "declared": attr.string_list(doc = "Its own name, and those of the packages that it says it needs."),
    "hub": attr.string(mandatory = True),
    "lock": attr.label(mandatory = True),
}

_TYPESCRIPT = (".ts", ".tsx", ".mts", ".cts")

_JAVASCRIPT = (".js", ".jsx", ".mjs", ".cjs")

# A line that is no comment, up to a bare specifier or a `types` reference.
_IMPORT_LINE = """^(/// *<reference +types *= *|( *[^ */].*[^A-Za-z]| +)?(from|import|require) *[(]? *)["'][@A-Za-z0-9][^"' ]*["']"""

def _undeclared_imports(rctx, folder):
    """Many packages' types import one that they do not list, and count on npm having hoisted it."""
    found = rctx.execute(["env", "LC_ALL=C", "grep", "-rhoaE"] + ["--include=*" + extension for extension in _TYPESCRIPT] + [_IMPORT_LINE, folder])
    names = {}
    for line in found.stdout.splitlines():
        parts = line[:-1].replace("'", '"').rpartition('"')[2].split("/")
        name = "/".join(parts[:2] if parts[0].startswith("@") else parts[:1])
        if name not in rctx.attr.declared and types_name(name) not in rctx.attr.declared:
            names[name] = True
            names[types_name(name)] = True
    return sorted(names)

def _write_build_file(rctx, folder, **pack):
    rctx.file("BUILD.bazel", legacy_utf8 = False, content = _BUILD.format(
        rules = repr(str(Label(":rules.bzl"))),
        names = repr("@{}//:names.bzl".format(rctx.attr.hub)),
        hub = repr("@{}//".format(rctx.attr.hub)),
        pack = ", ".join(["{} = {}".format(name, repr(value)) for name, value in pack.items()]),
        undeclared = repr(_undeclared_imports(rctx, folder)),
    ))

def _local_path(rctx, path):
    lock = rctx.attr.lock
    if path_in_repository(lock, path) == None:
        fail("{} takes a package from {}, which is outside its repository. Move the package inside or publish it, then run `npm install`.".format(lock, repr(path)))
    return rctx.path(lock).dirname.get_child(path)

def _npm_tarball_impl(rctx):
    project = rctx.path(rctx.attr.lock).dirname
    spec = "{}@{}".format(rctx.attr.package, rctx.attr.version)
    resolved = rctx.attr.resolved
    if resolved.startswith("file:"):
        path = _local_path(rctx, resolved.removeprefix("file:"))
        rctx.watch(path)
        if not copy_verified(rctx, path, rctx.attr.integrity):
            fail("{} is missing, or differs from what {} pins. Restore it, or run `npm install {}`.".format(path, rctx.attr.lock, resolved))
    elif resolved.startswith("git"):
        # npm packs a commit anew each time, so its hash cannot be pinned; the commit's is.
        fetch_tarball(rctx, [resolved], "", project)
    elif resolved and not (rctx.attr.integrity and "/-/" in resolved and resolved.endswith("-{}.tgz".format(rctx.attr.version))):
        fetch_tarball(rctx, [resolved], rctx.attr.integrity, project)
    else:
        # The user's registry comes first. The integrity tells if it has another package of that name.
        fetch_tarball(rctx, [spec, resolved] if resolved else [spec], rctx.attr.integrity, project)

    rctx.file("unpacked/.keep")
    rctx.execute(["tar", "-xzf", TARBALL, "-C", "unpacked"])
    rctx.execute(["chmod", "-R", "u+rwX", "unpacked"])
    _write_build_file(rctx, "unpacked", package = spec, tarball = TARBALL)
    rctx.delete("unpacked")

npm_tarball = repository_rule(
    implementation = _npm_tarball_impl,
    doc = "A package from a registry, a URL, git or a tarball in the workspace.",
    attrs = _COMMON_ATTRS | {
        "integrity": attr.string(),
        "package": attr.string(mandatory = True),
        "resolved": attr.string(),
        "version": attr.string(mandatory = True),
    },
)

_NOT_IN_LABELS = ":\\\t\n\r"

_MOST_FOLDERS = 1000000

def _npm_folder_impl(rctx):
    root = _local_path(rctx, rctx.attr.folder)
    if not root.is_dir:
        fail("{} links to the folder {}, which does not exist. Restore it, or run `npm install`.".format(rctx.attr.lock, rctx.attr.folder))
    srcs = []
    pending = [(root.realpath, "files")]
    for _ in range(_MOST_FOLDERS):
        if not pending:
            break
        folder, name = pending.pop()
        for child in folder.readdir(watch = "yes"):
            if any([character in child.basename for character in _NOT_IN_LABELS.elems()]):
                continue
            if child.is_dir:
                # A link to a folder may lead in a circle, or into Bazel's outputs.
                if child.basename != "node_modules" and not child.basename.startswith(".") and child.realpath == child:
                    pending.append((child, name + "/" + child.basename))
            elif child.basename.endswith(_TYPESCRIPT + _JAVASCRIPT + (".json",)) and child.exists:
                srcs.append(name + "/" + child.basename)

                # A copy, not a link: Bazel would miss an edit that keeps the size and the time stamp.
                rctx.file(srcs[-1], rctx.read(child, watch = "yes"), executable = False, legacy_utf8 = False)
    _write_build_file(rctx, "files", package = rctx.attr.folder, srcs = sorted(srcs), strip_prefix = "files/")

npm_folder = repository_rule(
    implementation = _npm_folder_impl,
    doc = "A package that the lock links to a folder: a workspace, or a `file:` dependency.",
    attrs = _COMMON_ATTRS | {"folder": attr.string(doc = "Relative to the lock.", mandatory = True)},
)

def _npm_index_impl(rctx):
    rctx.file("index.json", rctx.attr.content)
    rctx.file("BUILD.bazel", 'exports_files(["index.json"])\n')

npm_index = repository_rule(
    implementation = _npm_index_impl,
    doc = "Lists the root module's npm packages, for the fixer.",
    attrs = {"content": attr.string(mandatory = True)},
)
