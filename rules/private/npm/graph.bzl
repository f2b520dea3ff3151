"""Works out, from a lock, what each package needs and which repository holds it."""

load(":locations.bzl", "installed_in", "installed_name", "is_installed", "join", "resolve")

visibility("private")

_NAME_CHARACTERS = "abcdefghijklmnopqrstuvwxyz0123456789.-"

def types_name(name):
    return "@types/" + name.removeprefix("@").replace("/", "__")

def _comes_inside_another(packages, location):
    # `inBundle` also marks what the root would bundle if it were published, which npm fetches as usual.
    holder = location
    for _ in location.split("/"):
        holder = installed_in(holder)
        if is_installed(holder) and packages.get(holder, {}).get("bundleDependencies"):
            return packages[location].get("inBundle", False)
    return False

def locations_with_content(packages):
    """The entries with files of their own. A link has none, and a bundled package comes inside its parent."""
    return [
        location
        for location, entry in packages.items()
        if location and not entry.get("link") and not _comes_inside_another(packages, location) and
           ("version" in entry or "resolved" in entry or not is_installed(location))
    ]

def required_names(entry):
    return [name for field in ["dependencies", "optionalDependencies", "peerDependencies"] for name in entry.get(field, {})]

def patches_of(entry):
    patches = entry.get("patches", [])
    return [patches] if type(patches) == "string" else patches

def package_name(location, entry):
    return entry.get("name", installed_name(location))

def readable(text):
    """As much of a text as may stand in the name of a repository."""
    return "".join([c if c in _NAME_CHARACTERS else "_" for c in text.lower().elems()])[:64]

def is_in_registry(name, version, resolved, integrity):
    """Whether to ask the user's registry first. If it has another package of that name, the integrity tells."""
    return not resolved or bool(integrity and resolved.startswith("http") and name in resolved and version in resolved)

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
    source = (entry.get("integrity") or entry.get("resolved") or entry.get("copyOf") or entry.get("problem", "")) if is_installed(location) else location
    return "{}__{}_{}".format(hub, readable(name + "_" + version), abs(hash(" ".join([lock.root, name, version, source] + patches_of(entry)))))

def _allows(values, value):
    values = [values] if type(values) == "string" else values
    wanted = [item for item in values if not str(item).startswith("!")]
    return "!" + value not in values and (not wanted or value in wanted or "any" in wanted)

def suits(entry, host):
    """Whether npm would install the entry on the host, a dict of `os`, `cpu` and `libc`."""
    return not entry.get("optional") or all([_allows(entry.get(field, []), value) for field, value in host.items()])

def with_types(packages, importer, name):
    """The locations of a package and of its @types package, as far as the lock has them."""
    return [location for location in [resolve(packages, importer, name), resolve(packages, importer, types_name(name))] if location and location in packages]

def _needs(packages, location):
    entry = packages[location]
    if entry.get("link"):
        # A link to the lock's own folder would bring the whole repository along.
        return [entry["resolved"]] if entry.get("resolved") and entry["resolved"] in packages else []
    return [needed for name in required_names(entry) for needed in with_types(packages, location, name)]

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

def folder_of(lock, location):
    return join(lock.root, location)
