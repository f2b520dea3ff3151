"""Reads and validates package-lock.json."""

load(":entries.bzl", "DEPENDENCY_FIELDS", "entry_problem")
load(":locations.bzl", "is_installed", "join", "path_in_repository", "resolve")

visibility("private")

_OTHER_LOCKS = {"bun.lock": "Bun", "bun.lockb": "Bun", "deno.lock": "Deno", "pnpm-lock.yaml": "pnpm", "yarn.lock": "Yarn"}

_MAKE_LOCK = "Run `npm install --package-lock-only` with npm 7 or later, and name the package-lock.json that it writes."

_RENEW_LOCK = "Restore it, or delete it and run `npm install`."

def _read_json(ctx, path):
    """Returns the object in a file and None, or None and what is wrong with the file."""
    text = ctx.read(path)
    if "\0" in text[:4]:
        return None, "is saved as UTF-16 or UTF-32, which npm cannot read either. Save it as UTF-8"

    # Starlark has no portable way to spell a byte-order mark, so this drops whatever is above ASCII.
    for _ in range(3):
        if text[:1] > "~":
            text = text[1:]
    if not text.strip():
        return None, "is empty"
    value = json.decode(text, default = None)
    if type(value) == "dict":
        return value, None
    if "\n<<<<<<<" in text:
        return None, "holds a merge conflict"
    return None, "is not valid JSON; npm allows neither comments nor trailing commas"

def _requirements(manifest):
    return {name: spec for field in DEPENDENCY_FIELDS[::-1] if type(manifest.get(field)) == "dict" for name, spec in manifest[field].items()}

def _differences(manifest, packages, location):
    entry = packages[location]
    wanted = _requirements(manifest)
    locked = _requirements(entry)
    differences = ["the lock has {}, which is no longer required".format(name) for name in locked if name not in wanted]
    for name, spec in wanted.items():
        may_be_absent = name in entry.get("optionalDependencies", {}) or name in entry.get("peerDependencies", {})
        if name not in locked or not (may_be_absent or location or resolve(packages, location, name)):
            differences.append("the lock lacks {}".format(name))
        elif spec not in [entry.get(field, {}).get(name) for field in DEPENDENCY_FIELDS]:
            differences.append("{} is required as {} but locked for {}".format(name, spec, locked[name]))
    if (manifest.get("workspaces") or []) != entry.get("workspaces", []) and not location:
        differences.append("their workspaces differ")
    return differences

def _require_in_step(ctx, label, lock, packages):
    folder = ctx.path(label).dirname
    for location, entry in packages.items():
        if is_installed(location) or entry.get("extraneous") or path_in_repository(label, location) == None:
            continue
        name = join(location, "package.json")
        path = folder.get_child(name)
        if not path.exists:
            continue
        manifest, problem = _read_json(ctx, path)
        if problem:
            fail("{} {}. Once it is repaired, run `npm install`.".format(join(lock.rpartition("/")[0], name), problem))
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
        fail("{} is a lock of {}, and npm.packages reads only npm's. {} Or take the packages from rules_js, whose targets work as deps too.".format(lock, _OTHER_LOCKS[path.basename], _MAKE_LOCK))
    if not path.exists:
        fail("{} does not exist. {}".format(lock, _MAKE_LOCK))
    content, problem = _read_json(ctx, path)
    if problem:
        fail("{} {}. {}".format(lock, problem, _MAKE_LOCK))
    if "lockfileVersion" not in content:
        fail("{} is not an npm lock: it has no lockfileVersion. {}".format(lock, _MAKE_LOCK))
    if content["lockfileVersion"] not in [2, 3]:
        fail("{} has lockfileVersion {}, and npm.packages reads 2 and 3. Run `npm install --package-lock-only --lockfile-version=3`.".format(lock, repr(content["lockfileVersion"])))

    if type(content.get("packages", {})) != "dict":
        fail("{} is damaged: `packages` is not an object. {}".format(lock, _RENEW_LOCK))
    packages = {"": {}} | content.get("packages", {})
    for location, entry in packages.items():
        problem = entry_problem(location, entry)
        if problem:
            fail("{} is damaged: the entry {} {}. {}".format(lock, repr(location), problem, _RENEW_LOCK))
    _require_in_step(ctx, label, lock, packages)
    return struct(packages = packages, root = lock.rpartition("/")[0])
