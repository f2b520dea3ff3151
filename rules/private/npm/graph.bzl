"""Works out, from a lock, what each package needs and which repository holds it."""

load(":lock.bzl", "installed_name", "is_installed", "join", "resolve")

visibility("private")

_NAME_CHARACTERS = "abcdefghijklmnopqrstuvwxyz0123456789.-"

def types_name(name):
    return "@types/" + name.removeprefix("@").replace("/", "__")

def has_content(location, entry):
    """Whether the entry has files of its own. A link has none, and a bundled package comes inside its parent."""
    is_bundled = entry.get("inBundle") and ("/" + location).count("/node_modules/") > 1
    return bool(location) and not entry.get("link") and not is_bundled and ("version" in entry or not is_installed(location))

def package_name(location, entry):
    return entry.get("name", installed_name(location))

def repository_name(hub, lock, location):
    """Names the repository of a package. Copies of one tarball share it, and so are packed once.

    Args:
      hub: the name given to npm.packages.
      lock: the result of read_lock.
      location: a key of the lock.

    Returns:
      The name.
    """
    entry = lock.packages[location]
    name = package_name(location, entry)
    version = entry.get("version", "")
    source = (entry.get("integrity") or entry.get("resolved", "")) if is_installed(location) else location
    readable = "".join([c if c in _NAME_CHARACTERS else "_" for c in "{}_{}".format(name, version).lower().elems()])
    return "{}__{}_{}".format(hub, readable, abs(hash(" ".join([lock.root, name, version, source]))))

def _allows(values, value):
    values = [values] if type(values) == "string" else values
    wanted = [item for item in values if not item.startswith("!")]
    return "!" + value not in values and (not wanted or value in wanted or "any" in wanted)

def suits(entry, host):
    """Whether npm would install the entry on the host, a dict of `os`, `cpu` and `libc`."""
    return not entry.get("optional") or all([_allows(entry.get(field, []), value) for field, value in host.items()])

def with_types(packages, importer, name):
    """The locations of a package and of its @types package, as far as the lock has them."""
    return [location for location in [resolve(packages, importer, name), resolve(packages, importer, types_name(name))] if location]

def _needs(packages, location):
    entry = packages[location]
    if entry.get("link"):
        return [entry["resolved"]] if entry.get("resolved") in packages else []
    names = [name for field in ["dependencies", "optionalDependencies", "peerDependencies"] for name in entry.get(field, {})]
    return [needed for name in names for needed in with_types(packages, location, name)]

def dependency_graph(packages, host):
    return {
        location: [needed for needed in _needs(packages, location) if suits(packages[needed], host)]
        for location, entry in packages.items()
        if location and suits(entry, host)
    }

def closure(graph, starts):
    """Lists all that some locations need. Packs do not depend on each other, so cycles do no harm.

    Args:
      graph: the result of dependency_graph.
      starts: the locations.

    Returns:
      A sorted list of locations, `starts` included.
    """
    queue = [start for start in starts if start in graph]
    seen = {start: True for start in queue}
    for _ in graph:
        if not queue:
            break
        for needed in graph[queue.pop()]:
            if needed not in seen:
                seen[needed] = True
                queue.append(needed)
    return sorted(seen)

def is_importable(location):
    """Whether first-party code can import it: it is not nested in another installed package."""
    return ("/" + location).count("/node_modules/") == 1

def folder_of(lock, location):
    return join(lock.root, location)
