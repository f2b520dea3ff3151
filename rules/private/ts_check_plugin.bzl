"""The ts_check_plugin rule."""

load(":providers.bzl", "NpmPackagesInfo", "TsCheckPluginInfo")
load(":ts_library.bzl", "LIBRARY_ATTRS", "library_info")

visibility("//rules/...")

def _ts_check_plugin_impl(ctx):
    library = library_info(ctx, [ctx.file.src])
    return [
        DefaultInfo(files = depset([ctx.file.src])),
        library,
        TsCheckPluginInfo(module = ctx.file.src, files = library.transitive_srcs, types = ctx.attr._types[NpmPackagesInfo]),
    ]

ts_check_plugin = rule(
    implementation = _ts_check_plugin_impl,
    doc = "Wraps a TypeScript module as a check. Use it through the macro of the same name.",
    attrs = LIBRARY_ATTRS | {
        "src": attr.label(doc = "The module whose default export is the check.", allow_single_file = [".ts", ".mts", ".cts"], mandatory = True),
        "_types": attr.label(default = Label("//tools/plugin")),
    },
    provides = [TsCheckPluginInfo],
)
