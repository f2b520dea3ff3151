"""Turns an adapter's description and the aspect's settings into the inputs of one check."""

load(":attributes.bzl", "infos_of", "macro_call", "targets_in", "types_of")
load(":file_kinds.bzl", "is_javascript")
load(":opt_out.bzl", "harmless_spelling", "tags_of")
load(":providers.bzl", "TsCheckInfo", "TsCheckPluginInfo", "TsLibraryInfo", "declarations_for", "merge_types", "without")
load(":written_labels.bzl", "WrittenLabelsInfo")

visibility("//rules/...")

def _config_of(target, extended):
    """Reads a `tsconfig` attribute, which holds a file or a ts_config, and an `extends` beside it."""
    known = target[TsCheckInfo].config if TsCheckInfo in target else None
    files = [known.file] if known and known.file else target[DefaultInfo].files.to_list()
    if len(files) != 1:
        return None
    chain = config_chain([target] + extended)
    return struct(file = files[0], files = depset(files, transitive = [chain.files]), types = chain.types)

def config_chain(targets):
    """Gathers what a tsconfig may extend.

    Args:
      targets: files, ts_configs, libraries and npm packages.

    Returns:
      struct(files, types).
    """
    files = []
    types = []
    for target in targets:
        info = target[TsCheckInfo] if TsCheckInfo in target else None
        if not info or info.plain_files == None:
            files.append(target[DefaultInfo].files)
        else:
            files += [info.config.files] if info.config else [info.plain_files, info.types.json]
            types.append(info.types)
    return struct(files = depset(transitive = files), types = merge_types(types))

def _listed_deps(target, ctx):
    deps = targets_in(ctx, "deps")
    aliases = target[WrittenLabelsInfo].aliases if WrittenLabelsInfo in target else {}
    labels = target[TsLibraryInfo].dep_labels if TsLibraryInfo in target else [aliases.get(dep.label, dep.label) for dep in deps]
    return [struct(label = label, provides = info.types.provides) for label, dep in zip(labels, deps) for info in infos_of([dep])]

def make_unit(target, ctx, description, settings):
    """Describes a target that has sources.

    Args:
      target: the target.
      ctx: the aspect's context.
      description: what the target's adapter says of it.
      settings: the aspect's settings.

    Returns:
      A struct for actions.bzl.
    """
    configs = targets_in(ctx, "tsconfig") or getattr(ctx.attr, "_tsconfig", [])
    config = _config_of(configs[0], description.extends) if configs else None

    # These count as direct dependencies, but no `deps` lists them. A package.json that comes with the tsconfig is
    # among its files, and must not set the module format of dependents.
    implied = merge_types(description.implied + ([without(config.types, "json", "manifests")] if config else []))

    tags = tags_of(ctx)
    carries_javascript = description.carries_javascript and any([is_javascript(src) or src.is_directory for src in description.srcs])
    config_version = settings.config_version or description.config_version
    compiler_args = description.compiler_args + (["--checkJs", "false"] if carries_javascript and not config else [])
    config_key = (config.file if config else None, config_version, tuple(description.compiler_args))
    below = [implied] + types_of(targets_in(ctx, "deps"))
    label = description.label or target.label

    # It may only hand its files to a bundler.
    is_loose = description.only_gathers and not targets_in(ctx, "tsconfig")
    is_bare = is_loose and not (description.implied or targets_in(ctx, "deps"))
    return struct(
        label = label,
        listed_as = description.listed_as or target.label,
        call = description.label.name if description.label else macro_call(target, ctx),
        is_recheck = description.is_recheck,
        is_loose = is_bare or (is_loose and not configs),
        bare_kind = ctx.rule.kind if is_bare else None,
        opt_out_tag = harmless_spelling(target, settings.opt_out_tags[0]) if is_loose and settings.opt_out_tags else None,

        # To fail here would break the target's own build, even where it is not checked.
        refusal = "{}: its tsconfig {} is not one file. Name one file, or a ts_config whose deps list what it extends.".format(
            *[str(one).removeprefix("@@") for one in [label, configs[0].label]]
        ) if configs and not config else None,
        srcs = description.srcs,
        baseline = getattr(ctx.file, "_baseline", None),
        config = config,
        config_key = config_key,
        config_version = config_version,
        compiler_args = compiler_args,
        carries_javascript = carries_javascript,
        output = description.output,
        package_json = description.package_json,
        build_file = description.build_file,
        deps = tuple(_listed_deps(target, ctx)),
        implied = implied.provides,
        types = merge_types(below),
        declarations = declarations_for(config_key, below),
        strict_deps = "off" if "no-strict-deps" in tags else settings.strict_deps,

        # JavaScript that is not read may need any of the deps.
        unused_deps = "off" if carries_javascript or "no-unused-deps" in tags else settings.unused_deps,
        require_annotations = settings.require_annotations or "check-annotations" in tags,
        plugins = tuple([struct(label = plugin.label, info = plugin[TsCheckPluginInfo]) for plugin in getattr(ctx.attr, "_plugins", [])]),
    )
