"""The ts_check_plugin rule."""

load(":providers.bzl", "NpmPackagesInfo", "TsCheckPluginInfo")
load(":ts_library.bzl", "LIBRARY_ATTRS", "library_info")

visibility("//rules/...")

def _ts_check_plugin_impl(ctx):
    if ctx.attr.time_limit < 1:
        fail("{}: time_limit is {}. Give a number of seconds, at least 1.".format(ctx.label, ctx.attr.time_limit))
    library = library_info(ctx, [ctx.file.src])
    return [
        DefaultInfo(files = depset([ctx.file.src])),
        library,
        TsCheckPluginInfo(
            module = ctx.file.src,
            files = library.transitive_srcs,
            time_limit = ctx.attr.time_limit,
            types = ctx.attr._types[NpmPackagesInfo],
        ),
    ]

ts_check_plugin = rule(
    implementation = _ts_check_plugin_impl,
    doc = "Wraps a TypeScript module as a check. Use it through the macro of the same name.",
    attrs = LIBRARY_ATTRS | {
        "src": attr.label(doc = "The module whose default export is the check.", allow_single_file = [".ts", ".mts", ".cts"], mandatory = True),
        "time_limit": attr.int(doc = "The seconds that it may take on one target, before the action fails.", default = 300),
        "_types": attr.label(default = Label("//tools/plugin")),
    },
    provides = [TsCheckPluginInfo],
)
