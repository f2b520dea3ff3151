"""The repositories that hold the tools."""

load("//rules/private/npm:fetch.bzl", "TARBALL", "fetch_tarball")
load(":versions.bzl", "OLDEST_NODE", "PLATFORMS")

visibility("private")

def _npm_tool_impl(rctx):
    fetch_tarball(rctx, [rctx.attr.spec], rctx.attr.integrity, rctx.workspace_root)
    rctx.extract(TARBALL, output = "extracted")
    rctx.symlink(rctx.path("extracted").readdir()[0], "package")
    if not rctx.attr.keep_tarball:
        rctx.delete(TARBALL)
    rctx.file("BUILD.bazel", 'package(default_visibility = ["//visibility:public"])\n\n' + rctx.attr.targets)

npm_tool = repository_rule(
    implementation = _npm_tool_impl,
    doc = "One npm package, unpacked into `package/`.",
    attrs = {
        "integrity": attr.string(),
        "keep_tarball": attr.bool(),
        "spec": attr.string(mandatory = True),
        "targets": attr.string(doc = "The body of the BUILD file.", mandatory = True),
    },
)

_TOOLCHAIN = """
tscheck_toolchain(
    name = "{platform}",
    compiler = "@tscheck_compiler_{platform}//:compiler",
    libraries = "@tscheck_compiler_{platform}//:libraries",
    node = {node},
)

config_setting(
    name = "is_{platform}",
    constraint_values = {constraints},
)

toolchain(
    name = "{platform}_toolchain",
    target_compatible_with = {constraints},
    toolchain = ":{platform}",
    toolchain_type = TOOLCHAIN_TYPE,
)
"""

_PINNED = """
alias(
    name = "pinned",
    actual = select({choices}, no_match_error = "rules_tscheck has Node and TypeScript only for {names}. For another platform, see docs/toolchain.md."),
    visibility = ["//visibility:public"],
)
"""

def constraints_of(platform):
    return [str(Label("@platforms//os:" + platform.os)), str(Label("@platforms//cpu:" + platform.cpu))]

def _real_node(rctx, path):
    """Asks Node where it is: a version manager's shim would not work in an action, which has no environment."""
    call = "MODULE.bazel: toolchain.node(path = {})".format(repr(path))
    result = rctx.execute([path, "--print", "JSON.stringify([process.versions.node, process.execPath])"])
    answer = json.decode(result.stdout, default = None) if result.return_code == 0 else None
    if not path.startswith("/") or type(answer) != "list":
        fail("{} does not name a Node that runs. Give the absolute path of a `node` binary.".format(call))
    version, binary = answer
    if [int(part) for part in version.split(".")[:2]] < OLDEST_NODE:
        fail("{} is too old: it is Node {}. Choose {}.{} or later, or remove the line.".format(call, version, *OLDEST_NODE))
    rctx.watch(path)
    return binary

def _toolchains_impl(rctx):
    node = rctx.attr.node_binary
    if rctx.attr.node_path:
        rctx.symlink(_real_node(rctx, rctx.attr.node_path), "node")
        node = ":node"
    rctx.file("BUILD.bazel", "".join(
        ['load("{}", "TOOLCHAIN_TYPE", "tscheck_toolchain")\n'.format(Label(":toolchain.bzl"))] +
        [
            _TOOLCHAIN.format(platform = name, constraints = constraints_of(platform), node = repr(node or "@tscheck_node_{}//:node".format(name)))
            for name, platform in PLATFORMS.items()
        ] +
        [_PINNED.format(choices = {":is_" + name: ":" + name for name in PLATFORMS}, names = ", ".join(PLATFORMS))],
    ))

toolchains = repository_rule(
    implementation = _toolchains_impl,
    doc = "Declares the toolchains of every platform. Only those that Bazel selects are fetched.",
    attrs = {"node_binary": attr.string(), "node_path": attr.string()},
)
