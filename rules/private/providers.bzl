"""What the rules and the aspect tell each other."""

visibility("//rules/...")

NpmPackagesInfo = provider(
    doc = "An npm package as a dependency.",
    fields = {
        "packages": "depset of struct(pack, place): it and all it needs; place is JSON that says where the pack is installed",
        "packs": "depset of File: the packs of `packages`",
        "provides": "depset of string: the folders that listing it in deps allows a target to import from",
    },
)

TsCheckInfo = provider(
    doc = "What the aspect knows of a target and of everything below it.",
    fields = {
        "config": "struct(file, files) for a rule that stands for a tsconfig and what it extends, else None",
        "groups": "dict of depset of File: the output groups; empty if there is nothing to know",
        "installed": "struct(name, folder) for an npm package of rules_js, else None",
        "nearest": "depset of Label: the closest TypeScript targets, at or below this one",
        "plain_files": "depset of File: what it adds to the `srcs` that list it, besides its types; None for its default outputs and no types",
        "reports": "depset of File: the JSON reports",
        "subject": "struct(unit, result) for a TypeScript target, else None; result is that of its check, and None if it is not checked",
        "types": "TypesInfo: what a dependent gets",
    },
)

TypesInfo = provider(
    doc = "What a dependency hands to a check. Every field but `config` is a depset.",
    fields = {
        "caches": "File: the caches that it may load",
        "config": "what decides the options of the nearest targets behind `caches`; None if they differ",
        "declarations": "File: the declarations that go with `caches`",
        "declarations_for_config": "File: those of them that a dependent with the same `config` may need",
        "fronts": "(string, Label): a cache, and the target to list in deps for it, where that is not its own",
        "json": "File: the JSON sources, which a tsconfig may extend",
        "links": "struct(path, to, label), or struct(path, copies) for a node_modules folder that repeats other links",
        "manifests": "File: the package.json files that rules list as sources",
        "packages": "as in NpmPackagesInfo",
        "packs": "as in NpmPackagesInfo",
        "provides": "string: the caches and folders that listing it in deps allows a target to import from",
        "surveys": "File: the surveys of the targets behind `caches`",
    },
)

TsCheckPluginInfo = provider(
    doc = "A check that runs beside the built-in ones.",
    fields = {
        "files": "depset of File: every source that the module may import",
        "module": "File: the module whose default export is the check",
        "time_limit": "int: the seconds that it may take on one target",
        "types": "NpmPackagesInfo: the types of the plugin interface, for checking the module itself",
    },
)

TsLibraryInfo = provider(
    doc = "What a ts_library knows of itself that the aspect cannot see.",
    fields = {
        "dep_labels": "list of Label: deps as written, before aliases are followed",
        "transitive_srcs": "depset of File: its sources and those of its deps",
    },
)

def merge_npm(infos):
    return NpmPackagesInfo(
        packages = depset(transitive = [info.packages for info in infos]),
        packs = depset(transitive = [info.packs for info in infos]),
        provides = depset(transitive = [info.provides for info in infos]),
    )

_TYPES_FIELDS = ["caches", "declarations", "declarations_for_config", "fronts", "json", "links", "manifests", "packages", "packs", "provides", "surveys"]

NO_TYPES = TypesInfo(config = None, **{field: depset() for field in _TYPES_FIELDS})

def merge_types(infos, config = None, **own):
    """Joins what several dependencies hand on.

    Args:
      infos: list of TypesInfo or NpmPackagesInfo.
      config: that of the target whose own cache is added.
      **own: for a field, a list to add to it.

    Returns:
      TypesInfo.
    """
    if not infos and not own:
        return NO_TYPES
    configs = {info.config: None for info in infos if getattr(info, "caches", None)}.keys()
    return TypesInfo(config = config or (configs[0] if len(configs) == 1 else None), **{
        field: depset(own.get(field, []), transitive = [getattr(info, field) for info in infos if hasattr(info, field)])
        for field in _TYPES_FIELDS
    })

def without(types, *fields):
    return TypesInfo(config = types.config, **{field: getattr(NO_TYPES if field in fields else types, field) for field in _TYPES_FIELDS})

def declarations_for(config, infos):
    """Gathers the declarations that a target may need. It reads the sources of those with the same options.

    Args:
      config: what decides the target's options.
      infos: list of TypesInfo, of its direct dependencies.

    Returns:
      A depset of File.
    """
    return depset(transitive = [info.declarations_for_config if info.config == config else info.declarations for info in infos])
