"""The repositories that hold the tools."""

load("//rules/private:fetching.bzl", "repository_result")
load(":fetch.bzl", "NO_NPM", "fetch_tarball", "take_from_caches")
load(":versions.bzl", "OLDEST_NODE", "PLATFORMS")

visibility("private")

_TARBALL = "package.tgz"

_UNAVAILABLE = """load({rules}, "unavailable")

[unavailable(name = name, message = {message}, visibility = ["//visibility:public"]) for name in {names}]
"""

def _wait_for_npm(rctx):
    """A machine without npm can still build all that is not TypeScript. Bazel fetches again once there is one."""
    for folder in rctx.getenv("PATH", "").split(":"):
        if folder.startswith("/"):
            rctx.watch(folder + "/npm")
    rctx.file("BUILD.bazel", _UNAVAILABLE.format(
        rules = repr(str(Label(":unavailable.bzl"))),
        message = repr(NO_NPM.format(rctx.attr.spec)),
        names = repr(rctx.attr.tools),
    ))

def _npm_tool_impl(rctx):
    if not rctx.which("npm") and not take_from_caches(rctx, _TARBALL, rctx.attr.integrity):
        _wait_for_npm(rctx)
        return None
    fetch_tarball(rctx, rctx.attr.spec, _TARBALL, rctx.attr.integrity)
    rctx.extract(_TARBALL)

    # The top folder may have another name. A link to it would not survive a move of the repository.
    if not rctx.path("package").exists:
        top = [child for child in rctx.path(".").readdir(watch = "no") if child.is_dir][0]
        rctx.extract(_TARBALL, "package", top.basename)
        rctx.delete(top)
    if not rctx.attr.keep_tarball:
        rctx.delete(_TARBALL)
    rctx.file("BUILD.bazel", 'package(default_visibility = ["//visibility:public"])\n\n' + rctx.attr.targets)
    return repository_result(rctx, bool(rctx.attr.integrity))

npm_tool = repository_rule(
    implementation = _npm_tool_impl,
    doc = "One npm package, unpacked into `package/`.",
    attrs = {
        "integrity": attr.string(),
        "keep_tarball": attr.bool(),
        "spec": attr.string(mandatory = True),
        "targets": attr.string(doc = "The body of the BUILD file.", mandatory = True),
        "tools": attr.string_list(doc = "The names of the targets in `targets` that others use.", mandatory = True),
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
    actual = select({choices}),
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
    # Bazel keeps this repository from one server to the next, so the warning comes once for each choice.
    if rctx.attr.warning:
        print(rctx.attr.warning)  # buildifier: disable=print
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
        [_PINNED.format(choices = {":is_" + name: ":" + name for name in PLATFORMS} | {"//conditions:default": str(Label(":none"))})],
    ))
    return repository_result(rctx, not rctx.attr.node_path)

toolchains = repository_rule(
    implementation = _toolchains_impl,
    doc = "Declares the toolchains of every platform. Only those that Bazel selects are fetched.",
    attrs = {"node_binary": attr.string(), "node_path": attr.string(), "warning": attr.string()},
)
