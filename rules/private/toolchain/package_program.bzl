"""Builds tools/packages while Bazel fetches, because a module extension cannot use the output of a rule."""

load("//rules/private:fetching.bzl", "repository_result")
load(":fetch.bzl", "fetch_tarball", "fetch_together")
load(":versions.bzl", "PLATFORMS", "TRANSPILE_FLAGS")

visibility("private")

# This project's package-lock.json pins all of these. Commands that read locks get the first kind too.
_READING_LIBRARIES = ["@yarnpkg/nm", "@yarnpkg/parsers", "diff", "ini", "js-yaml", "jsonc-parser", "picomatch", "semver", "smol-toml"]
_ZIP_LIBRARIES = ["@yarnpkg/fslib", "@yarnpkg/libzip", "tslib", "yarn3-fslib", "yarn3-libzip"]
_PROXY_LIBRARIES = ["@npmcli/agent", "agent-base", "debug", "http-proxy-agent", "https-proxy-agent", "ip-address", "lru-cache", "ms", "smart-buffer", "socks", "socks-proxy-agent"]

_SOURCE_FOLDERS = ["checker/basics", "checker/formats", "checker/request", "locks", "packages"]

_MOST_FOLDERS = 1000

_BUILD = """filegroup(
    name = "libraries",
    srcs = glob({}),
    visibility = ["//visibility:public"],
)
""".format(["node_modules/{}/**/{}".format(name, files) for name in _READING_LIBRARIES for files in ["*js", "package.json"]])

def _install(rctx, names):
    """Returns the hashes of the packages."""
    locked = json.decode(rctx.read(rctx.path(Label("//:package-lock.json")), watch = "yes"))["packages"]
    pins = {name: locked["node_modules/" + name] for name in names}
    specs = {name: "{}@{}".format(pin.get("name", name), pin["version"]) for name, pin in pins.items()}
    fetch_together(rctx, {specs[name]: pin["integrity"] for name, pin in pins.items()})
    for name, pin in pins.items():
        fetch_tarball(rctx, specs[name], "library.tgz", pin["integrity"])
        rctx.extract("library.tgz", "node_modules/" + name, "package")
        rctx.delete("library.tgz")
    return [pin["integrity"] for pin in pins.values()]

def _read_sources(rctx, tools):
    """Returns the text of each source, by its path from `tools`."""
    sources = {}
    pending = list(_SOURCE_FOLDERS)
    for _ in range(_MOST_FOLDERS):
        if not pending:
            break
        folder = pending.pop()
        for child in tools.get_child(folder).readdir(watch = "yes"):
            name = folder + "/" + child.basename
            if child.is_dir and child.basename != "support":
                pending.append(name)
            elif name.endswith(".ts") and not name.endswith(".test.ts"):
                sources[name] = rctx.read(child, watch = "yes")
    return sources

def _file_of(rctx, tool, path):
    return rctx.path(Label("@{}//:BUILD.bazel".format(tool))).dirname.get_child("package", path)

def _package_program_impl(rctx):
    host = rctx.attr.host
    has_tools = host in PLATFORMS

    # Where no check can run, locks are still read: with the compiler that this project's lock has for the machine.
    own_compiler = "@typescript/typescript-" + host
    compiler = _file_of(rctx, "tscheck_compiler_" + host, "lib/tsc") if has_tools else rctx.path("node_modules/{}/lib/tsc".format(own_compiler))
    node = _file_of(rctx, "tscheck_node_" + host, "bin/node") if has_tools and rctx.attr.fetches_node else None
    pins = _install(rctx, _READING_LIBRARIES + _ZIP_LIBRARIES + _PROXY_LIBRARIES + ([] if has_tools else [own_compiler]))

    tools = rctx.path(Label("//tools/locks:BUILD.bazel")).dirname.dirname
    sources = _read_sources(rctx, tools)
    result = rctx.execute([compiler] + TRANSPILE_FLAGS + ["--rootDir", tools, "--outDir", "."] + [tools.get_child(name) for name in sources])
    if result.return_code != 0:
        fail("Cannot build the program that reads locks:\n{}{}".format(result.stdout, result.stderr))
    rctx.file("package.json", json.encode({"type": "module"}))

    # Whoever runs the program reads this file, and so runs again when the program changes. It has no path of the output base.
    runs_pinned = node != None and rctx.execute([node, "--version"]).return_code == 0
    version = "%x" % abs(hash(str([sorted(sources.items()), pins])))
    rctx.file("program.json", json.encode({"node": "pinned" if runs_pinned else rctx.attr.node_path, "version": version}))
    rctx.file("BUILD.bazel", _BUILD)
    return repository_result(rctx)

package_program = repository_rule(
    implementation = _package_program_impl,
    doc = "The program behind npm.packages, with the libraries that it loads.",
    attrs = {
        "fetches_node": attr.bool(doc = "False if the user brings Node."),
        "host": attr.string(doc = "The machine that runs Bazel, as `linux-x64`.", mandatory = True),
        "node_path": attr.string(doc = "A Node on this machine."),
    },
)
