"""Reads and validates a lock. That of npm needs no tool, since it is the installed tree already."""

load(":entries.bzl", "DEPENDENCY_FIELDS", "entry_problem")
load(":locations.bzl", "is_installed", "join", "path_in_repository", "resolve", "shown_path")
load(":reader.bzl", "install_command", "needs_reader", "run_reader")

visibility("private")

_MAKE_LOCK = "Run `npm install --package-lock-only` with npm 7 or later, and name the package-lock.json that it writes."

_RENEW_LOCK = "Restore it, or delete it and run `{}`."

_UNREAD_LOCKS = {
    "bun.lockb": "Bun's binary lock, which npm.packages does not read. Run `bun install --save-text-lockfile --lockfile-only`, and name the bun.lock that it writes.",
    "deno.lock": "a lock of Deno, which npm.packages does not read. " + _MAKE_LOCK,
}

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

def _npm_packages(ctx, label, lock):
    path = ctx.path(label)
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
        fail("{} is damaged: `packages` is not an object. {}".format(lock, _RENEW_LOCK.format(install_command(label))))
    return content.get("packages", {})

def read_lock(ctx, label):
    """Reads a lock, and fails with the remedy if it cannot be used.

    Args:
      ctx: the context of a module extension or repository rule.
      label: the lock.

    Returns:
      struct(packages, root): the installed tree, in the form of a package-lock.json's `packages` with the further fields
      of tools/locks/model/tree.ts, and the lock's folder as the checker's paths name it.
    """
    lock = shown_path(label)
    name = lock.rpartition("/")[2]
    if name in _UNREAD_LOCKS:
        fail("{} is {}".format(lock, _UNREAD_LOCKS[name]))
    packages = {"": {}} | (run_reader(ctx, label, "read", name)["packages"] if needs_reader(label) else _npm_packages(ctx, label, lock))
    for location, entry in packages.items():
        problem = entry_problem(location, entry)
        if problem:
            fail("{} is damaged: the entry {} {}. {}".format(lock, repr(location), problem, _RENEW_LOCK.format(install_command(label))))
    if not needs_reader(label):
        _require_in_step(ctx, label, lock, packages)
    return struct(packages = packages, root = lock.rpartition("/")[0])
