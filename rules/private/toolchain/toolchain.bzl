"""The toolchain: Node and the native compiler for one platform."""

load(":unavailable.bzl", "UnavailableInfo")

# Generated repositories load this file.
visibility("public")

TOOLCHAIN_TYPE = Label("//rules:toolchain_type")

# Bazel copies these from a target to every action on it, an aspect's too, and runs those on its own machine.
_LOCAL_TAGS = ["local", "no-remote", "no-remote-exec"]

def toolchain_attrs(cfg):
    return {
        name: attr.label(default = label, cfg = cfg, providers = [platform_common.ToolchainInfo])
        for name, label in {"_local_toolchain": Label(":local"), "_toolchain": Label("//rules:toolchain")}.items()
    }

def toolchain_of(ctx):
    return ctx.attr._toolchain[platform_common.ToolchainInfo]

def tools_for_actions(ctx):
    """Chooses the execution platform's tools, or the host's for an action that runs there or has no others.

    Args:
      ctx: the context of a rule or aspect that has `toolchain_attrs("exec")`.

    Returns:
      The toolchain, and the execution requirements that go with it.
    """
    toolchain = toolchain_of(ctx)
    local = ctx.attr._local_toolchain[platform_common.ToolchainInfo]
    tags = ctx.attr.tags if hasattr(ctx.attr, "tags") else ctx.rule.attr.tags
    if local.is_available and (not toolchain.is_available or any([tag in tags for tag in _LOCAL_TAGS])):
        return local, {"no-remote-exec": "1"}
    return toolchain, {}

def _tscheck_toolchain_impl(ctx):
    return [platform_common.ToolchainInfo(
        is_available = UnavailableInfo not in ctx.attr.compiler,
        node = ctx.file.node,
        compiler = ctx.file.compiler,
        files = depset([ctx.file.node, ctx.file.compiler] + ctx.files.libraries),
    )]

tscheck_toolchain = rule(
    implementation = _tscheck_toolchain_impl,
    doc = "Node and the native compiler for one platform.",
    attrs = {
        "compiler": attr.label(doc = "The native `tsc`.", allow_single_file = True, mandatory = True),
        "libraries": attr.label(doc = "The `lib.*.d.ts` files beside it.", allow_files = True, mandatory = True),
        "node": attr.label(doc = "The `node` binary.", allow_single_file = True, mandatory = True),
    },
)

def _registered_toolchain_impl(ctx):
    return [ctx.toolchains[TOOLCHAIN_TYPE] or ctx.attr._none[platform_common.ToolchainInfo]]

registered_toolchain = rule(
    implementation = _registered_toolchain_impl,
    doc = "Stands for the registered toolchain that suits the platform.",
    attrs = {"_none": attr.label(default = Label(":none"))},
    toolchains = [config_common.toolchain_type(TOOLCHAIN_TYPE, mandatory = False)],
)
