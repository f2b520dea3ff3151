"""The toolchain: Node and the native compiler for one platform."""

# Generated repositories load this file.
visibility("public")

TOOLCHAIN_TYPE = Label("//rules:toolchain_type")

def toolchain_attrs(cfg):
    return {"_toolchain": attr.label(default = Label("//rules:toolchain"), cfg = cfg, providers = [platform_common.ToolchainInfo])}

def toolchain_of(ctx):
    return ctx.attr._toolchain[platform_common.ToolchainInfo]

def _tscheck_toolchain_impl(ctx):
    return [platform_common.ToolchainInfo(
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
    return [ctx.toolchains[TOOLCHAIN_TYPE]]

registered_toolchain = rule(
    implementation = _registered_toolchain_impl,
    doc = "Stands for the registered toolchain that suits the platform.",
    toolchains = [TOOLCHAIN_TYPE],
)
