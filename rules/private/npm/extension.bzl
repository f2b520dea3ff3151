"""The `npm` module extension."""

load(":batch.bzl", "batch_name", "npm_batch", "npm_registries", "registries_name")
load(":graph.bzl", "folder_of", "locations_with_content", "package_name", "patches_of", "repository_name", "required_names")
load(":hub.bzl", "npm_hub")
load(":locations.bzl", "installed_in", "installed_name", "is_hoisted_in_store", "is_importable", "is_installed")
load(":lock.bzl", "read_lock")
load(":repositories.bzl", "npm_folder", "npm_index", "npm_tarball")

visibility("//rules/...")

def _declare_packages(hub, label, lock):
    """Returns the file of the lock's npm_registries, if a package needs that."""
    npm_registries(name = registries_name(hub, label), lock = label)
    registries = None
    locations = {repository_name(hub, lock, location): location for location in locations_with_content(lock.packages)}
    for name, location in locations.items():
        entry = lock.packages[location]
        package = package_name(location, entry)
        common = {"declared": [package] + required_names(entry), "hub": hub, "lock": label, "name": name}
        if "copyOf" in entry or not is_installed(location):
            npm_folder(folder = entry.get("copyOf", location), **common)
            continue
        lacks_hash = "sha512-" not in entry.get("integrity", "") and not entry.get("resolved", "").startswith(("file:", "git"))
        if lacks_hash:
            registries = "@{}//:registries.json".format(registries_name(hub, label))
        npm_tarball(
            package = package,
            version = entry.get("version", ""),
            resolved = entry.get("resolved", ""),
            integrity = entry.get("integrity", ""),
            patches = patches_of(entry),
            problem = entry.get("problem", ""),
            registries = registries if lacks_hash else None,
            **common
        )
    return registries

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
            if tag.lock in hubs.setdefault(tag.name, struct(locks = [], names = {}, registries = {})).locks:
                continue
            hubs[tag.name].locks.append(tag.lock)
            lock = read_lock(mctx, tag.lock)
            registries = _declare_packages(tag.name, tag.lock, lock)
            if registries:
                hubs[tag.name].registries[registries] = str(tag.lock)
            hubs[tag.name].names.update({installed_name(location): True for location in lock.packages if is_importable(location) or is_hoisted_in_store(location)})
            if module.is_root:
                index += [_index_entry(tag.name, lock, location) for location in lock.packages if is_importable(location)]
    root_module_locks = {tag.lock: True for module in mctx.modules if module.is_root for tag in module.tags.packages}
    for name, hub in hubs.items():
        npm_hub(name = name, hub = name, locks = hub.locks, root_module_locks = [lock for lock in hub.locks if lock in root_module_locks])
        for package in hub.names:
            npm_batch(name = batch_name(name, package), wanted = "@{}//{}:wanted.json".format(name, package), registries = hub.registries)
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
