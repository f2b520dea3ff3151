"""Builds tools/locks while Bazel fetches, because a module extension cannot use the output of a rule."""

load("//rules/private/npm:batch.bzl", "download_together")
load("//rules/private/npm:fetch.bzl", "TARBALL", "fetch_tarball")
load("//rules/private/npm:host.bzl", "host_of")
load(":versions.bzl", "PLATFORMS", "TRANSPILE_FLAGS")

visibility("private")

# All that the program loads. This project's package-lock.json pins them.
_LIBRARIES = ["@yarnpkg/nm", "@yarnpkg/parsers", "diff", "ini", "js-yaml", "jsonc-parser", "picomatch", "semver", "smol-toml"]

_MOST_FOLDERS = 1000

_LIBRARIES_BUILD = """filegroup(
    name = "libraries",
    srcs = glob(["node_modules/**/*js", "node_modules/**/package.json"]),
    visibility = ["//visibility:public"],
)
"""

def _lock_libraries_impl(rctx):
    locked = json.decode(rctx.read(rctx.path(Label("//:package-lock.json")), watch = "yes"))["packages"]
    pins = {name: locked["node_modules/" + name] for name in _LIBRARIES}
    download_together(rctx, {"{}@{}".format(name, pin["version"]): pin["integrity"] for name, pin in pins.items()}, rctx.workspace_root)
    for name, pin in pins.items():
        fetch_tarball(rctx, ["{}@{}".format(name, pin["version"])], pin["integrity"], rctx.workspace_root)
        rctx.extract(TARBALL, "node_modules/" + name, "package")
        rctx.delete(TARBALL)
    rctx.file("pins.json", json.encode(pins))
    rctx.file("BUILD.bazel", _LIBRARIES_BUILD)

lock_libraries = repository_rule(implementation = _lock_libraries_impl, doc = "The npm packages that tools/locks imports.")

def _copy_sources(rctx):
    """Returns the text of each source, by the path of its copy."""
    sources = {}
    pending = [(rctx.path(Label("//tools/locks:BUILD.bazel")).dirname, "sources")]
    for _ in range(_MOST_FOLDERS):
        if not pending:
            break
        folder, copy = pending.pop()
        for child in folder.readdir(watch = "yes"):
            name = copy + "/" + child.basename
            if child.is_dir and child.basename != "support":
                pending.append((child, name))
            elif name.endswith(".ts") and not name.endswith(".test.ts"):
                sources[name] = rctx.read(child, watch = "yes")
                rctx.file(name, sources[name], executable = False, legacy_utf8 = False)
    return sources

def _file_of(rctx, tool, path):
    return rctx.path(Label("@{}//:BUILD.bazel".format(tool))).dirname.get_child("package", path)

def _find_node(rctx, platform):
    """The toolchain's Node. Where that is a rule's output, or does not run here, as on Alpine, it is the one that runs npm."""
    node = _file_of(rctx, "tscheck_node_" + platform, "bin/node") if rctx.attr.fetches_node else rctx.attr.node_path
    if node and rctx.execute([node, "--version"]).return_code == 0:
        return str(node)
    return str(rctx.which("node") or "node")

def _lock_reader_impl(rctx):
    platform = "{os}-{cpu}".format(**host_of(rctx))
    if platform not in PLATFORMS:
        fail("npm.packages reads the locks of pnpm, Yarn and Bun only on {}, and this machine is {}. Use a package-lock.json.".format(", ".join(PLATFORMS), platform))
    libraries = rctx.path(Label("@tscheck_lock_libraries//:pins.json"))
    compiler = _file_of(rctx, "tscheck_compiler_" + platform, "lib/tsc")
    node = _find_node(rctx, platform)
    pins = rctx.read(libraries, watch = "yes")
    sources = _copy_sources(rctx)

    rctx.symlink(libraries.dirname.get_child("node_modules"), "node_modules")
    result = rctx.execute([compiler] + TRANSPILE_FLAGS + ["--rootDir", "sources", "--outDir", "."] + sources.keys())
    if result.return_code != 0:
        fail("Cannot build the reader of locks:\n{}{}".format(result.stdout, result.stderr))
    rctx.file("package.json", json.encode({"type": "module"}))

    # Whoever runs the program reads this file, and so runs again when the program changes.
    rctx.file("program.json", json.encode({"node": node, "version": hash(str([sorted(sources.items()), pins]))}))
    rctx.file("BUILD.bazel")

lock_reader = repository_rule(
    implementation = _lock_reader_impl,
    doc = "The program that reads the locks of pnpm, Yarn and Bun.",
    attrs = {
        "fetches_node": attr.bool(doc = "False if the user brings Node."),
        "node_path": attr.string(doc = "A Node on this machine."),
    },
)
