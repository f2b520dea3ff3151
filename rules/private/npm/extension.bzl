"""The `npm` module extension."""

load(":graph.bzl", "folder_of", "locations_with_content", "package_name", "patches_of", "repository_name", "required_names")
load(":hub.bzl", "npm_hub")
load(":locations.bzl", "installed_in", "installed_name", "is_importable", "is_installed")
load(":lock.bzl", "read_lock")
load(":repositories.bzl", "npm_folder", "npm_index", "npm_tarball")

visibility("//rules/...")

def _declare_packages(hub, label, lock):
    locations = {repository_name(hub, lock, location): location for location in locations_with_content(lock.packages)}
    for name, location in locations.items():
        entry = lock.packages[location]
        package = package_name(location, entry)
        common = {"declared": [package] + required_names(entry), "hub": hub, "lock": label, "name": name}
        if "copyOf" in entry or not is_installed(location):
            npm_folder(folder = entry.get("copyOf", location), **common)
            continue
        npm_tarball(
            package = package,
            version = entry.get("version", ""),
            resolved = entry.get("resolved", ""),
            integrity = entry.get("integrity", ""),
            patches = patches_of(entry),
            problem = entry.get("problem", ""),
            **common
        )

def _index_entry(hub, lock, location):
    entry = lock.packages[location]
    fields = {"hub": hub, "importer": folder_of(lock, installed_in(location)), "isLink": False, "name": installed_name(location), "root": lock.root}

    # A link into a store leads to a package like any other.
    if entry.get("link") and not is_installed(entry.get("resolved", "")):
        fields.update(folder = folder_of(lock, entry.get("resolved", "")), isLink = True)
    return fields

def _npm_impl(mctx):
    # Modules that choose the same name share one hub. Their packages still sit beside their own locks.
    hubs = {}
    index = []
    for module in mctx.modules:
        for tag in module.tags.packages:
            if tag.lock in hubs.setdefault(tag.name, []):
                continue
            hubs[tag.name].append(tag.lock)
            lock = read_lock(mctx, tag.lock)
            _declare_packages(tag.name, tag.lock, lock)
            if module.is_root:
                index += [_index_entry(tag.name, lock, location) for location in lock.packages if is_importable(location)]
    root_module_locks = {tag.lock: True for module in mctx.modules if module.is_root for tag in module.tags.packages}
    for name, locks in hubs.items():
        npm_hub(name = name, hub = name, locks = locks, root_module_locks = [lock for lock in locks if lock in root_module_locks])
    npm_index(name = "tscheck_npm_index", content = json.encode(index))
    return mctx.extension_metadata(reproducible = True)

npm = module_extension(
    implementation = _npm_impl,
    doc = """Makes the packages of a lock available as deps, such as `@npm//zod`.

```starlark
npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")
npm.packages(name = "npm", lock = "//:package-lock.json")
use_repo(npm, "npm")
```
""",
    tag_classes = {
        "packages": tag_class(attrs = {
            "lock": attr.label(doc = "A package-lock.json, pnpm-lock.yaml, yarn.lock or bun.lock.", mandatory = True),
            "name": attr.string(doc = "The name of the repository.", default = "npm"),
        }),
    },
)
