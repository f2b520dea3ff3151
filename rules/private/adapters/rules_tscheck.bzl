"""This module's own rules."""

load("//rules/private:attributes.bzl", "first_file", "targets_in", "types_of")
load("//rules/private:providers.bzl", "NpmPackagesInfo", "TsCheckPluginInfo", "TsLibraryInfo")
load(":description.bzl", "NO_FILES", "description")

visibility("//rules/...")

def describe_rules_tscheck(target, ctx):
    """Describes a ts_library, a ts_check_plugin or a package of npm.packages.

    Args:
      target: the target.
      ctx: the aspect's context.

    Returns:
      A description, or None for another kind of rule.
    """
    if NpmPackagesInfo in target:
        return description(stands_for = [target[NpmPackagesInfo]], plain_files = NO_FILES)
    if TsLibraryInfo not in target:
        return None

    plugin = target[TsCheckPluginInfo] if TsCheckPluginInfo in target else None
    srcs = [plugin.module] if plugin else ctx.rule.files.srcs
    declared_by = getattr(ctx.rule.attr, "declared_by", "")
    is_recheck = getattr(ctx.rule.attr, "recheck", False)
    return description(
        srcs = srcs,
        is_library = not is_recheck,
        is_recheck = is_recheck,
        implied = [plugin.types] if plugin else [],
        stands_for = [] if srcs else types_of(targets_in(ctx, "deps")),
        plain_files = NO_FILES,
        label = target.label.same_package_label(declared_by) if declared_by else None,
        compiler_args = getattr(ctx.rule.attr, "compiler_args", []),
        shares_manifests = False,
        package_json = first_file(ctx, "package_json"),
        build_file = first_file(ctx, "build_file"),
    )
