"""The `toolchain` module extension."""

load("//rules/private:fetching.bzl", "host_of")
load(":package_program.bzl", "package_program")
load(":repositories.bzl", "constraints_of", "npm_tool", "toolchains")
load(":versions.bzl", "BUILDOZER_VERSION", "INTEGRITY", "NODE_VERSION", "OLDEST_NODE", "OLDEST_TYPESCRIPT", "PLATFORMS", "TYPESCRIPT_VERSION")

visibility("//rules/...")

_COMPILER_TARGETS = """
filegroup(name = "compiler", srcs = ["package/lib/tsc"])
filegroup(name = "libraries", srcs = glob(["package/lib/*.d.ts"]))
"""

_NODE_TARGETS = """
filegroup(name = "node", srcs = ["package/bin/node"])
"""

_TYPESCRIPT_TARGETS = """
filegroup(name = "tarball", srcs = ["package.tgz"])
filegroup(
    name = "api",
    srcs = ["package/package.json"] + glob(
        ["package/**/*.js"],
        exclude = ["package/dist/api/async/**", "package/dist/vscode/**", "package/dist/wasm/**", "package/vendor/**"],
    ),
)
"""

def _buildozer_targets():
    settings = ['config_setting(name = "{}", constraint_values = {})\n'.format(name, constraints_of(platform)) for name, platform in PLATFORMS.items()]
    binaries = {":" + name: ["package/buildozer-" + platform.buildozer] for name, platform in PLATFORMS.items()}
    return "".join(settings) + 'filegroup(name = "buildozer", srcs = select({}))\n'.format(binaries)

def _require_version(tag, version, oldest, reason):
    parts = version.partition("-")[0].split(".")
    if len(parts) != 3 or not all([part.isdigit() for part in parts]):
        fail("MODULE.bazel: toolchain.{}(version = \"{}\") is not an exact version. Write all three numbers, with no range.".format(tag, version))
    if [int(part) for part in parts[:2]] < oldest:
        fail("MODULE.bazel: toolchain.{}(version = \"{}\") is too old: {}. Choose {}.{} or later, or remove the line.".format(tag, version, reason, *oldest))

def _warning_of(version):
    chosen, tested = [[int(part) for part in each.split(".")[:2]] for each in [version, TYPESCRIPT_VERSION]]
    if chosen <= tested:
        return ""
    return "WARNING: rules_tscheck is tested with TypeScript {}.{}, and MODULE.bazel chooses {}. The compiler's API is not stable, so a check may fail or miss errors. Update rules_tscheck, or remove toolchain.typescript.".format(tested[0], tested[1], version)

def _strongest(integrity):
    hashes = integrity.split(" ")
    return ([hash for hash in hashes if hash.startswith("sha512-")] or hashes)[0]

def _root_tag(mctx, name):
    tags = [tag for module in mctx.modules if module.is_root for tag in getattr(module.tags, name)]
    if len(tags) > 1:
        fail("MODULE.bazel: toolchain.{} is called {} times. Keep one.".format(name, len(tags)))
    return tags[0] if tags else None

def _toolchain_impl(mctx):
    typescript = _root_tag(mctx, "typescript")
    node = _root_tag(mctx, "node")
    if node and len([choice for choice in [node.version, node.binary, node.path] if choice]) != 1:
        fail("MODULE.bazel: toolchain.node needs exactly one of version, binary and path.")

    typescript_version = typescript.version if typescript else TYPESCRIPT_VERSION
    node_version = node.version if node and node.version else NODE_VERSION
    _require_version("typescript", typescript_version, OLDEST_TYPESCRIPT, "rules_tscheck needs the API of TypeScript 7.1 or later")
    _require_version("node", node_version, OLDEST_NODE, "the API of TypeScript needs Node 20.16 or later")
    given_integrity = (typescript.integrity if typescript else {}) | (node.integrity if node else {})

    def tool(name, package, version, **attributes):
        spec = "{}@{}".format(package, version)
        npm_tool(name = name, spec = spec, integrity = _strongest(given_integrity.get(package, INTEGRITY.get(spec, ""))), **attributes)

    tool("tscheck_typescript", "typescript", typescript_version, targets = _TYPESCRIPT_TARGETS, tools = ["api", "tarball"], keep_tarball = True)
    tool("tscheck_buildozer", "@bazel/buildozer", BUILDOZER_VERSION, targets = _buildozer_targets(), tools = ["buildozer"])
    for name, platform in PLATFORMS.items():
        tool("tscheck_compiler_" + name, "@typescript/typescript-" + name, typescript_version, targets = _COMPILER_TARGETS, tools = ["compiler", "libraries"])
        tool("tscheck_node_" + name, platform.node, node_version, targets = _NODE_TARGETS, tools = ["node"])
    toolchains(
        name = "tscheck_toolchains",
        node_binary = str(node.binary) if node and node.binary else "",
        node_path = node.path if node else "",
        warning = _warning_of(typescript_version),
    )
    package_program(
        name = "tscheck_package_program",
        fetches_node = not node or bool(node.version),
        host = "{os}-{cpu}".format(**host_of(mctx)),
        node_path = node.path if node else "",
    )
    return mctx.extension_metadata(reproducible = True)

_INTEGRITY = attr.string_dict(doc = "By npm package name, the hash that its tarball must have.")

toolchain = module_extension(
    implementation = _toolchain_impl,
    doc = """Chooses TypeScript and Node. Only the root module's choice counts.

```starlark
toolchain = use_extension("@rules_tscheck//rules:extensions.bzl", "toolchain")
toolchain.typescript(version = "7.1.2")
toolchain.node(version = "22.23.3")
```
""",
    tag_classes = {
        "node": tag_class(attrs = {
            "binary": attr.label(doc = "A `node` binary from a repository or a rule."),
            "integrity": _INTEGRITY,
            "path": attr.string(doc = "The absolute path of a `node` binary on this machine."),
            "version": attr.string(doc = "A version to fetch through npm, 20.16 or later."),
        }),
        "typescript": tag_class(attrs = {
            "integrity": _INTEGRITY,
            "version": attr.string(doc = "A version to fetch through npm, 7.1 or later.", mandatory = True),
        }),
    },
)
