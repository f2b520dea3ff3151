"""The toolchain of the machine that runs Bazel, for actions that run there."""

visibility("private")

def _to_host_impl(settings, _attr):
    return {"//command_line_option:platforms": [str(settings["//command_line_option:host_platform"])]}

_to_host = transition(
    implementation = _to_host_impl,
    inputs = ["//command_line_option:host_platform"],
    outputs = ["//command_line_option:platforms"],
)

def _local_toolchain_impl(ctx):
    return [ctx.attr.toolchain[0][platform_common.ToolchainInfo]]

local_toolchain = rule(
    implementation = _local_toolchain_impl,
    doc = "Stands for the toolchain of the host platform.",
    attrs = {"toolchain": attr.label(cfg = _to_host, mandatory = True)},
)
