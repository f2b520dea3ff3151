"""Reads and validates package-lock.json."""

visibility("private")

_DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"]

_OTHER_LOCKS = {"bun.lock": "Bun", "bun.lockb": "Bun", "pnpm-lock.yaml": "pnpm", "yarn.lock": "Yarn"}

_MAKE_LOCK = "Run `npm install --package-lock-only` with npm 7 or later, and name the package-lock.json that it writes."

def join(*parts):
    return "/".join([part for part in parts if part])

def installed_name(location):
    """The name that code imports: for an alias, not the package's own."""
    return location.rpartition("node_modules/")[2]

def is_installed(location):
    """Whether a key of the lock is in node_modules, and not the root or a linked folder."""
    return "/node_modules/" in "/" + location

def resolve(packages, importer, name):
    """Finds a package as Node does, in the closest node_modules.

    Args:
      packages: the lock's `packages`.
      importer: the location to look from.
      name: the package's name.

    Returns:
      Its location, or None.
    """
    parts = importer.split("/") if importer else []
    for depth in range(len(parts), -1, -1):
        location = join("/".join(parts[:depth]), "node_modules", name)
        if location in packages:
            return location
    return None

def _read_json(ctx, path):
    text = ctx.read(path)

    # Skip a byte-order mark.
    start = text.find("{", 0, 4)
    value = json.decode(text[max(start, 0):], default = None)
    return value if type(value) == "dict" else None

def _requirements(manifest):
    return {name: spec for field in _DEPENDENCY_FIELDS[::-1] for name, spec in (manifest.get(field) or {}).items()}

def _differences(manifest, packages, location):
    entry = packages[location]
    wanted = _requirements(manifest)
    locked = _requirements(entry)
    differences = ["the lock has {}, which is no longer required".format(name) for name in locked if name not in wanted]
    for name, spec in wanted.items():
        may_be_absent = name in entry.get("optionalDependencies", {}) or name in entry.get("peerDependencies", {})
        if name not in locked or not (may_be_absent or location or resolve(packages, location, name)):
            differences.append("the lock lacks {}".format(name))
        elif spec not in [entry.get(field, {}).get(name) for field in _DEPENDENCY_FIELDS]:
            differences.append("{} is required as {} but locked for {}".format(name, spec, locked[name]))
    if (manifest.get("workspaces") or []) != entry.get("workspaces", []) and not location:
        differences.append("their workspaces differ")
    return differences

def _require_in_step(ctx, lock, folder, packages):
    for location, entry in packages.items():
        if is_installed(location) or entry.get("extraneous"):
            continue
        name = join(location, "package.json")
        path = folder.get_child(name)
        if not path.exists:
            continue
        manifest = _read_json(ctx, path)
        if manifest == None:
            fail("{}, beside {}, is not valid JSON. Repair it, then run `npm install`.".format(name, lock))
        differences = _differences(manifest, packages, location)
        if differences:
            fail("{} is out of step with {}: {}. Run `npm install` to update the lock.".format(lock, name, "; ".join(differences)))

def read_lock(ctx, label):
    """Reads a lock, and fails with the remedy if it cannot be used.

    Args:
      ctx: the context of a module extension or repository rule.
      label: the lock.

    Returns:
      struct(packages, root): the lock's `packages`, and its folder as the checker's paths name it.
    """
    path = ctx.path(label)
    lock = join("external/" + label.repo_name if label.repo_name else "", label.package, label.name)
    if path.basename in _OTHER_LOCKS:
        fail("{} is a lock of {}, and npm.packages reads only npm's. {}".format(lock, _OTHER_LOCKS[path.basename], _MAKE_LOCK))
    if not path.exists:
        fail("{} does not exist. {}".format(lock, _MAKE_LOCK))
    content = _read_json(ctx, path)
    if content == None:
        fail("{} is not valid JSON; it may hold a merge conflict, or be another tool's lock. {}".format(lock, _MAKE_LOCK))
    if "lockfileVersion" not in content:
        fail("{} is not an npm lock: it has no lockfileVersion. {}".format(lock, _MAKE_LOCK))
    if content["lockfileVersion"] not in [2, 3]:
        fail("{} has lockfileVersion {}, and npm.packages reads 2 and 3. Run `npm install --package-lock-only --lockfile-version=3`.".format(lock, content["lockfileVersion"]))

    packages = {"": {}} | content.get("packages", {})
    _require_in_step(ctx, lock, path.dirname, packages)
    return struct(packages = packages, root = lock.rpartition("/")[0])
