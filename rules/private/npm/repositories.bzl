"""The repositories that hold one npm package each. Bazel fetches only those that a build needs."""

load(":batch.bzl", "read_registries")
load(":fetch.bzl", "TARBALL", "copy_verified", "fetch_tarball")
load(":graph.bzl", "is_in_registry")
load(":locations.bzl", "path_in_repository", "shown_path")
load(":npm_cache.bzl", "cached_by_npm", "hashes_known_to_npm")
load(":reader.bzl", "install_command", "needs_reader", "run_reader")
load(":undeclared.bzl", "JAVASCRIPT", "TYPESCRIPT", "undeclared_imports")

visibility("private")

_BUILD = """load({rules}, "package_targets")
load({names}, "BRINGS_LINKED_FOLDER")

package_targets(
    name = "pack",
    hub = {hub},
    brings_linked_folder = BRINGS_LINKED_FOLDER,
    needed = {needed},
    stray = {stray},
    {pack},
)
"""

_COMMON_ATTRS = {
    "declared": attr.string_list(doc = "Its own name, and those of the packages that it says it needs."),
    "hub": attr.string(mandatory = True),
    "lock": attr.label(mandatory = True),
}

# The limit of tools/checker/verbs/pack.ts, which explains it to the user. Here it only spares the disk.
_UNPACK = 'gzip -dcf "$0" | head -c 1073741824 | tar -xf - --strip-components=1 -C unpacked'

def _write_build_file(rctx, folder, **pack):
    needed, stray = undeclared_imports(rctx, folder, rctx.attr.declared)
    rctx.file("BUILD.bazel", legacy_utf8 = False, content = _BUILD.format(
        rules = repr(str(Label(":targets.bzl"))),
        names = repr("@{}//:names.bzl".format(rctx.attr.hub)),
        hub = repr(rctx.attr.hub),
        pack = ", ".join(["{} = {}".format(name, repr(value)) for name, value in pack.items()]),
        needed = repr(needed),
        stray = repr(stray),
    ))

def _local_path(rctx, path):
    lock = rctx.attr.lock
    if path_in_repository(lock, path) == None:
        fail("{} takes a package from {}, which is outside its repository. Move the package inside or publish it, then run `{}`.".format(lock, repr(path), install_command(lock)))
    return rctx.path(lock).dirname.get_child(path)

def _take_by_name(rctx, spec):
    known = hashes_known_to_npm(rctx, [spec], read_registries(rctx, rctx.attr.registries)).get(spec)
    return known != None and copy_verified(rctx, cached_by_npm(rctx, known), rctx.attr.integrity or known)

def _fetch(rctx, spec):
    lock, resolved, integrity = rctx.attr.lock, rctx.attr.resolved, rctx.attr.integrity
    if resolved.startswith("file:"):
        path = _local_path(rctx, resolved.removeprefix("file:"))
        rctx.watch(path)
        if not copy_verified(rctx, path, integrity):
            fail("{} is missing, or differs from what {} pins. Restore it, or run `{}`.".format(path, lock, install_command(lock) + ("" if needs_reader(lock) else " " + resolved)))
        return

    if resolved.startswith("git"):
        # npm packs a commit anew each time, so its hash cannot be pinned; the commit's is.
        specs, integrity = [resolved], ""
    elif is_in_registry(rctx.attr.package, rctx.attr.version, resolved, integrity):
        if rctx.attr.registries and _take_by_name(rctx, spec):
            return
        specs = [spec, resolved] if resolved else [spec]
    else:
        specs = [resolved, spec] if integrity else [resolved]

    # These settings limit what npm installs. Another package manager's lock has passed that manager's own limits.
    settings = {"allow_git": "all", "allow_remote": "all"} if needs_reader(lock) else {}
    fetch_tarball(rctx, specs, integrity, rctx.path(lock).dirname, settings)

def _patch(rctx, spec, unpacking):
    if unpacking.return_code != 0:
        fail("Cannot patch {}: it is not a readable tarball of at most 1024 MB. Pack it again.\n{}".format(spec, unpacking.stderr))
    for patch in rctx.attr.patches:
        _local_path(rctx, patch)
    run_reader(rctx, rctx.attr.lock, "patch", rctx.path("unpacked"), *rctx.attr.patches)
    rctx.delete(TARBALL)
    packing = rctx.execute(["tar", "-czf", TARBALL, "unpacked"], environment = {"COPYFILE_DISABLE": "1"})
    if packing.return_code != 0:
        fail("Cannot pack {} with its patches.\n{}".format(spec, packing.stderr))

def _npm_tarball_impl(rctx):
    spec = "{}@{}".format(rctx.attr.package, rctx.attr.version)
    if rctx.attr.problem:
        fail("In {}, {} {}.".format(shown_path(rctx.attr.lock), rctx.attr.package, rctx.attr.problem))
    _fetch(rctx, spec)
    rctx.file("unpacked/.keep")
    unpacking = rctx.execute(["sh", "-c", _UNPACK, TARBALL])
    rctx.execute(["chmod", "-R", "u+rwX", "unpacked"])
    if rctx.attr.patches:
        _patch(rctx, spec, unpacking)
    _write_build_file(rctx, "unpacked", package = spec, tarball = TARBALL)
    rctx.delete("unpacked")

npm_tarball = repository_rule(
    implementation = _npm_tarball_impl,
    doc = "A package from a registry, a URL, git or a tarball in the workspace.",
    attrs = _COMMON_ATTRS | {
        "integrity": attr.string(),
        "package": attr.string(mandatory = True),
        "patches": attr.string_list(doc = "Paths from the lock's folder."),
        "problem": attr.string(doc = "Why it cannot be fetched, as the end of a sentence."),
        "registries": attr.label(doc = "The file of the lock's npm_registries, if `integrity` has no sha512."),
        "resolved": attr.string(),
        "version": attr.string(mandatory = True),
    },
)

_NOT_IN_LABELS = ":\\\t\n\r"

_MOST_FOLDERS = 1000000

def _npm_folder_impl(rctx):
    root = _local_path(rctx, rctx.attr.folder)
    if not root.is_dir:
        fail("{} links to the folder {}, which does not exist. Restore it, or run `{}`.".format(rctx.attr.lock, rctx.attr.folder, install_command(rctx.attr.lock)))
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
            elif child.basename.endswith(TYPESCRIPT + JAVASCRIPT + (".json",)) and child.exists:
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
