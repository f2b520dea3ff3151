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
        "caches": "depset of File: the caches that a dependent may load",
        "groups": "dict of depset of File: the output groups",
        "nearest": "depset of Label: the closest TypeScript targets, at or below this one",
        "packages": "as in NpmPackagesInfo",
        "packs": "as in NpmPackagesInfo",
        "provides": "depset of string: the caches and npm folders that listing it in deps allows a target to import from",
        "reports": "depset of File: the JSON reports",
        "subject": "struct(unit, report) for a TypeScript target, else None; report is None if it is not checked",
    },
)

TsCheckPluginInfo = provider(
    doc = "A check that runs beside the built-in ones.",
    fields = {
        "files": "depset of File: every source that the module may import",
        "module": "File: the module whose default export is the check",
        "types": "NpmPackagesInfo: the types of the plugin interface, for checking the module itself",
    },
)

TsConfigInfo = provider(
    doc = "A tsconfig with all that it extends.",
    fields = {
        "file": "File: the tsconfig",
        "files": "depset of File: it and the workspace files that it extends",
        "npm": "NpmPackagesInfo: the packages that it extends or names in `types`",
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
