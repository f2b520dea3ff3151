"""The ts_library rule."""

load(":providers.bzl", "TsLibraryInfo")
load(":written_labels.bzl", "written_label")

visibility("//rules/...")

LIBRARY_ATTRS = {
    "build_file": attr.label(
        doc = "The BUILD file, where the unused-deps check reads `# keep`. Found by itself, except in a symbolic macro: pass None there.",
        allow_single_file = True,
    ),
    "deps": attr.label_list(doc = "The targets and npm packages that the sources import."),
    "package_json": attr.label(
        doc = "Sets the module format and `#imports`, and lets dependents import this target by package name.",
        allow_single_file = True,
    ),
    "tsconfig": attr.label(doc = "A tsconfig file or a ts_config. Wins over the aspect's.", allow_files = True),
}

def library_info(ctx, srcs):
    return TsLibraryInfo(
        dep_labels = [written_label(dep) for dep in ctx.attr.deps],
        transitive_srcs = depset(srcs, transitive = [dep[TsLibraryInfo].transitive_srcs for dep in ctx.attr.deps if TsLibraryInfo in dep]),
    )

def _ts_library_impl(ctx):
    runfiles = ctx.runfiles(ctx.files.srcs + ctx.files.data + ctx.files.package_json).merge_all(
        [dep[DefaultInfo].default_runfiles for dep in ctx.attr.deps + ctx.attr.data],
    )
    return [DefaultInfo(files = depset(ctx.files.srcs), runfiles = runfiles), library_info(ctx, ctx.files.srcs)]

ts_library = rule(
    implementation = _ts_library_impl,
    doc = "Describes TypeScript sources. Use it through the macro of the same name.",
    attrs = LIBRARY_ATTRS | {
        "compiler_args": attr.string_list(doc = "Flags for `tsc`, such as `--strict`, which win over the tsconfig."),
        "data": attr.label_list(doc = "Files needed at run time. TypeScript targets here are checked, but cannot be imported.", allow_files = True),
        "declared_by": attr.string(doc = "For a macro that wraps this rule: the name that messages give the target, and that holds its `deps` in the BUILD file."),
        "recheck": attr.bool(doc = "Whether the sources belong to other targets, and are only checked again here, under another tsconfig."),
        "srcs": attr.label_list(doc = "TypeScript, JavaScript, declaration and JSON files. Other files are assets and are not read.", allow_files = True),
    },
    provides = [TsLibraryInfo],
)
