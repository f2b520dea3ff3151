"""Reads a `srcs` attribute, in which other rule sets also list libraries."""

load("//rules/private:attributes.bzl", "first_file", "targets_in", "types_of")
load("//rules/private:file_kinds.bzl", "is_code", "is_declaration", "is_implementation", "is_readable", "is_typescript")
load("//rules/private:providers.bzl", "NpmPackagesInfo", "TsCheckInfo")
load(":description.bzl", "NO_FILES", "description")

visibility("//rules/...")

def read_sources(targets, recompiles = False):
    """Separates files from libraries, whose outputs must not be built for the sake of a check.

    Args:
      targets: the attribute's value.
      recompiles: whether the rule compiles the TypeScript of a library that it lists, as if it were its own.

    Returns:
      struct(files, libraries): a list of File and a list of TypesInfo.
    """
    files = []
    libraries = []
    for target in targets:
        info = target[TsCheckInfo] if TsCheckInfo in target else None
        if not info or info.plain_files == None:
            files += target[DefaultInfo].files.to_list()
            continue
        files += info.plain_files.to_list()
        unit = info.subject.unit if info.subject else None
        exposed = [file for file in target[DefaultInfo].files.to_list() if is_implementation(file)] if unit else []
        if exposed:
            known = {src.short_path: True for src in unit.srcs}
            generated = [file for file in exposed if file.short_path not in known]
            files += generated
            if recompiles and len(generated) < len(exposed):
                files += unit.srcs
                libraries.append(unit.types)
                continue
        libraries.append(info.types)
    return struct(files = depset(files).to_list(), libraries = libraries)

def _packages_in_data(ctx):
    """Any other target there may be a bundler's output, which a check must not build."""
    return types_of([
        target
        for target in targets_in(ctx, "data")
        if NpmPackagesInfo in target or (target.label.name + "/").startswith("node_modules/")
    ])

def describe_library(ctx, sources, may_check_javascript):
    """Describes a rule that gathers sources, and has no compiler of its own that we know of.

    Args:
      ctx: the aspect's context.
      sources: the result of read_sources.
      may_check_javascript: whether a tsconfig's `checkJs` reaches a target that has no TypeScript.

    Returns:
      A description.
    """
    files = sources.files
    has_code = any([is_code(file) for file in files])
    has_tsconfig = bool(targets_in(ctx, "tsconfig") or getattr(ctx.attr, "_tsconfig", []))
    has_written_declarations = any([is_declaration(file) and file.is_source for file in files])
    has_typescript = any([file.is_directory or is_typescript(file) for file in files])
    is_checkable = has_typescript or (has_code and has_tsconfig and may_check_javascript)
    return description(
        srcs = files if any([is_readable(file) for file in files]) else [],
        is_checkable = is_checkable,
        only_gathers = True,
        implied = sources.libraries + (_packages_in_data(ctx) if is_checkable else []),

        # One that only adds a package.json or assets to its deps is another name for them.
        stands_for = sources.libraries + ([] if has_code else types_of(targets_in(ctx, "deps"))),
        plain_files = NO_FILES,

        # Nobody can repair the declarations that a generator wrote.
        compiler_args = [] if has_written_declarations else ["--skipLibCheck"],
        carries_javascript = True,
        package_json = first_file(ctx, "package_json"),
    )
