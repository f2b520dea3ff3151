"""Turns a target's attributes and the aspect's settings into the inputs of one check."""

load(":providers.bzl", "TsCheckInfo", "TsCheckPluginInfo", "TsLibraryInfo", "merge_npm")
load(":ts_config.bzl", "config_of")

visibility("//rules/...")

def targets_in(ctx, attribute):
    """Lists the targets of an attribute of any rule, whatever its type.

    Args:
      ctx: the aspect's context.
      attribute: the attribute's name.

    Returns:
      list of Target.
    """
    value = getattr(ctx.rule.attr, attribute, None)
    if type(value) == "dict":
        value = value.keys() + value.values()
    return [item for item in (value if type(value) == "list" else [value]) if type(item) == "Target"]

def sources_of(target, ctx):
    return [target[TsCheckPluginInfo].module] if TsCheckPluginInfo in target else getattr(ctx.rule.files, "srcs", [])

def _first_file(ctx, attribute):
    files = getattr(ctx.rule.files, attribute, [])
    return files[0] if files else None

def make_unit(target, ctx, settings):
    """Describes a TypeScript target.

    Args:
      target: the target.
      ctx: the aspect's context.
      settings: the aspect's settings.

    Returns:
      A struct for actions.bzl.
    """
    deps = targets_in(ctx, "deps")
    labels = target[TsLibraryInfo].dep_labels if TsLibraryInfo in target else [dep.label for dep in deps]
    listed = [(label, dep[TsCheckInfo]) for label, dep in zip(labels, deps) if TsCheckInfo in dep]

    configs = targets_in(ctx, "tsconfig") or ctx.attr._tsconfig
    config = config_of(configs[0]) if configs else None

    # These count as direct dependencies, but no `deps` lists them.
    implied = [config.npm] if config else []
    if TsCheckPluginInfo in target:
        implied.append(target[TsCheckPluginInfo].types)
    npm = merge_npm(implied + [info for _, info in listed])

    tags = ctx.rule.attr.tags
    declared_by = getattr(ctx.rule.attr, "declared_by", "")
    return struct(
        label = target.label.same_package_label(declared_by) if declared_by else target.label,
        srcs = sources_of(target, ctx),
        config = config,
        package_json = _first_file(ctx, "package_json"),
        build_file = _first_file(ctx, "build_file"),
        deps = tuple([struct(label = label, provides = info.provides) for label, info in listed]),
        implied = merge_npm(implied).provides,
        caches = depset(transitive = [info.caches for _, info in listed]),
        packages = npm.packages,
        packs = npm.packs,
        strict_deps = "off" if "no-strict-deps" in tags else settings.strict_deps,
        unused_deps = settings.unused_deps,
        require_annotations = settings.require_annotations or "check-annotations" in tags,
        plugins = tuple([struct(label = plugin.label, info = plugin[TsCheckPluginInfo]) for plugin in ctx.attr._plugins]),
    )
