"""The repository that users name in deps: a target for each package that their code can import."""

load(":batch.bzl", "batch_name")
load(":graph.bzl", "closure", "dependency_graph", "folder_of", "is_in_registry", "locations_with_content", "package_name", "repository_name", "types_name", "with_types")
load(":host.bzl", "host_of")
load(":locations.bzl", "installed_in", "installed_name", "is_hoisted_in_store", "is_importable", "is_installed")
load(":lock.bzl", "read_lock")

visibility("private")

_BUILD = """{batch}load({rules}, "hub_targets")

hub_targets(
    name = {name},
    provides = {provides},
    declared = {declared},
    hoisted = {hoisted},
)
"""

def _places(hub, lock, root):
    """Says, for each entry with content, where its files are and under which names code reaches them."""
    places = {
        location: {"folder": folder_of(lock, location), "hub": hub, "links": [], "names": [], "root": root}
        for location in locations_with_content(lock.packages)
    }
    typed = {types_name(installed_name(location)): installed_name(location) for location in lock.packages if is_importable(location)}
    for location, entry in lock.packages.items():
        place = places.get(entry.get("resolved") if entry.get("link") else location)
        if not place:
            continue
        if entry.get("link"):
            place["links"].append(folder_of(lock, location))
        for field in ["offered", "siblings"]:
            if entry.get(field):
                place[field] = {name: folder_of(lock, other) for name, other in entry[field].items()}
        name = installed_name(location)
        if is_importable(location) and name not in place["names"]:
            place["names"].append(name)
            if name in typed:
                place["typesFor"] = typed[name]
    return {location: json.encode(place) for location, place in places.items()}

def _copies_by_name(packages, is_wanted):
    """For each name, the locations of its copies and of their @types packages."""
    copies = {}
    for location in packages:
        if is_wanted(location):
            name = installed_name(location)
            copies.setdefault(name, []).extend(with_types(packages, installed_in(location), name))
    return copies

def _registry_packages(packages):
    """By location, `name@version` and the integrity."""
    found = {}
    for location in locations_with_content(packages):
        entry = packages[location]
        name, version, integrity = package_name(location, entry), entry.get("version", ""), entry.get("integrity", "")
        if is_installed(location) and "copyOf" not in entry and "problem" not in entry and is_in_registry(name, version, entry.get("resolved", ""), integrity):
            found[location] = {name + "@" + version: integrity}
    return found

def _add_lock(targets, hub, label, lock, root, host):
    graph = dependency_graph(lock.packages, host)
    places = _places(hub, lock, root)
    in_registry = _registry_packages(lock.packages)
    repositories = {location: "@" + repository_name(hub, lock, location) for location in places}

    # One target holds every copy that first-party code can reach, and the compiler picks by the importer's folder.
    for field, is_wanted in {"declared": is_importable, "hoisted": is_hoisted_in_store}.items():
        for name, starts in _copies_by_name(lock.packages, is_wanted).items():
            target = targets.setdefault(name, struct(declared = {}, hoisted = {}, linked_folders = {}, provides = {}, wanted = {}))
            wanted = target.wanted.setdefault(str(label), {})
            for needed in [location for location in closure(graph, starts) if location in places]:
                getattr(target, field).setdefault(repositories[needed], {})[places[needed]] = True
                wanted.update(in_registry.get(needed, {}))
                if not is_installed(needed):
                    target.linked_folders[needed] = True
            if field == "declared":
                for start in starts:
                    entry = lock.packages[start]
                    target.provides[folder_of(lock, entry.get("resolved", "") if entry.get("link") else start)] = True

def _packs(places_by_repository):
    return repr({repository: places.keys() for repository, places in places_by_repository.items()})

def _npm_hub_impl(rctx):
    targets = {}
    for label in rctx.attr.locks:
        lock = read_lock(rctx, label)

        # A root offers the packages to code that is not below it. At the top of a dependency, they would compete with the user's.
        serves_others = label in rctx.attr.root_module_locks or label.package != ""
        _add_lock(targets, rctx.attr.hub, label, lock, lock.root if serves_others else "", host_of(rctx))
    for name, target in targets.items():
        has_batch = any([len(wanted) > 1 for wanted in target.wanted.values()])
        if has_batch:
            rctx.file(name + "/wanted.json", json.encode(target.wanted), executable = False, legacy_utf8 = False)
        rctx.file(name + "/BUILD.bazel", legacy_utf8 = False, content = _BUILD.format(
            batch = 'load("@{}//:done.bzl", "DONE")\n'.format(batch_name(rctx.attr.hub, name)) if has_batch else "",
            rules = repr(str(Label(":targets.bzl"))),
            name = repr(name.rpartition("/")[2]),
            provides = repr(target.provides.keys()),
            declared = _packs(target.declared),
            hoisted = _packs(target.hoisted),
        ))
    rctx.file("BUILD.bazel")
    rctx.file("names.bzl", "BRINGS_LINKED_FOLDER = {}\n".format(repr({name: bool(target.linked_folders) for name, target in targets.items()})))

npm_hub = repository_rule(
    implementation = _npm_hub_impl,
    doc = "Has a target `//NAME` for each importable package of the locks.",
    attrs = {
        "hub": attr.string(doc = "The name that users know this repository by.", mandatory = True),
        "locks": attr.label_list(mandatory = True),
        "root_module_locks": attr.label_list(doc = "Those of `locks` that the root module asks for."),
    },
)
