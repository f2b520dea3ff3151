"""The repository that users name in deps: a target for each package that their code can import."""

load(":graph.bzl", "closure", "dependency_graph", "folder_of", "locations_with_content", "repository_name", "types_name", "with_types")
load(":locations.bzl", "installed_in", "installed_name", "is_importable")
load(":lock.bzl", "read_lock")

visibility("private")

# `declared` is the lock's own account of a package. Undeclared imports lead only there, which rules out cycles.
_BUILD = """load({rules}, "npm_package")

package(default_visibility = ["//visibility:public"])

npm_package(
    name = {name},
    provides = {provides},
    needs = {needs},
)

npm_package(
    name = "_declared",
    packs = {packs},
)
"""

def _host(rctx):
    is_mac = rctx.os.name.startswith("mac")
    return {
        "cpu": {"aarch64": "arm64", "amd64": "x64", "x86_64": "x64"}.get(rctx.os.arch, rctx.os.arch),
        "libc": "musl" if rctx.path("/etc/alpine-release").exists else "glibc",
        "os": "darwin" if is_mac else rctx.os.name,
    }

def _places(hub, lock, root):
    """Says, for each entry with content, where its files are and under which names code reaches them."""
    places = {
        location: {"folder": folder_of(lock, location), "hub": hub, "links": [], "names": [], "root": root}
        for location in locations_with_content(lock.packages)
    }
    typed = {types_name(installed_name(location)): installed_name(location) for location in lock.packages if is_importable(location)}
    for location, entry in lock.packages.items():
        place = places.get(entry.get("resolved") if entry.get("link") else location)
        if place and entry.get("link"):
            place["links"].append(folder_of(lock, location))
        if place and is_importable(location):
            name = installed_name(location)
            place["names"].append(name)
            if name in typed:
                place["typesFor"] = typed[name]
    return places

def _add_lock(targets, hub, lock, root, host):
    graph = dependency_graph(lock.packages, host)
    places = _places(hub, lock, root)
    repositories = {location: "@" + repository_name(hub, lock, location) for location in places}
    for location in lock.packages:
        if not is_importable(location):
            continue

        # One target holds every copy that first-party code can reach, and the compiler picks by the importer's folder.
        name = installed_name(location)
        target = targets.setdefault(name, struct(provides = {}, packs = {}, needs = {":_declared": True}))
        starts = with_types(lock.packages, installed_in(location), name)
        for start in starts:
            entry = lock.packages[start]
            target.provides[folder_of(lock, entry.get("resolved", "") if entry.get("link") else start)] = True
        for needed in closure(graph, starts):
            if needed in places:
                target.packs.setdefault(repositories[needed] + "//:pack", {})[json.encode(places[needed])] = True
                target.needs[repositories[needed] + "//:undeclared"] = True

def _npm_hub_impl(rctx):
    targets = {}
    for label in rctx.attr.locks:
        lock = read_lock(rctx, label)

        # A root offers the packages to code that is not below it. At the top of a dependency, they would compete with the user's.
        serves_others = label in rctx.attr.root_module_locks or label.package != ""
        _add_lock(targets, rctx.attr.hub, lock, lock.root if serves_others else "", _host(rctx))
    for name, target in targets.items():
        rctx.file(name + "/BUILD.bazel", legacy_utf8 = False, content = _BUILD.format(
            rules = repr(str(Label(":rules.bzl"))),
            name = repr(name.rpartition("/")[2]),
            provides = repr(target.provides.keys()),
            needs = repr(target.needs.keys()),
            packs = repr({pack: "\n".join(places.keys()) for pack, places in target.packs.items()}),
        ))
    rctx.file("BUILD.bazel")
    rctx.file("names.bzl", "NAMES = {}\n".format(repr({name: True for name in targets})))

npm_hub = repository_rule(
    implementation = _npm_hub_impl,
    doc = "Has a target `//NAME` for each importable package of the locks.",
    attrs = {
        "hub": attr.string(doc = "The name that users know this repository by.", mandatory = True),
        "locks": attr.label_list(mandatory = True),
        "root_module_locks": attr.label_list(doc = "Those of `locks` that the root module asks for."),
    },
)
