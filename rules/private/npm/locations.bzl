"""The keys of a lock's `packages`: paths such as `node_modules/a/node_modules/b`, from the lock's folder."""

visibility("private")

def join(*parts):
    return "/".join([part for part in parts if part])

def installed_name(location):
    """The name that code imports: for an alias, not the package's own."""
    return ("/" + location).rpartition("/node_modules/")[2].lstrip("/")

def installed_in(location):
    """The location of the package or folder whose node_modules holds this one."""
    return ("/" + location).rpartition("/node_modules/")[0].lstrip("/")

def is_installed(location):
    """Whether it is in node_modules, and not the root or a linked folder."""
    return "/node_modules/" in "/" + location

def is_importable(location):
    """Whether first-party code can import it: it is not nested in another installed package."""
    return is_installed(location) and not is_installed(installed_in(location))

def is_hoisted_in_store(location):
    """Whether it is where pnpm and Bun offer a package to the other packages, and not to first-party code."""
    return installed_in(location) in ["node_modules/.bun", "node_modules/.pnpm"]

def resolve(packages, importer, name):
    """Finds a package as Node does, in the closest node_modules.

    Args:
      packages: the lock's `packages`.
      importer: the location to look from.
      name: the package's name.

    Returns:
      Its location, or None.
    """
    sibling = packages.get(importer, {}).get("siblings", {}).get(name)
    if sibling != None:
        return sibling
    parts = importer.split("/") if importer else []
    for depth in range(len(parts), -1, -1):
        location = join("/".join(parts[:depth]), "node_modules", name)
        if location in packages:
            return location
    return None

def shown_path(lock):
    """The path of a lock in messages, and in the checker's file system."""
    return join("external/" + lock.repo_name if lock.repo_name else "", lock.package, lock.name)

def path_in_repository(lock, path):
    """Follows a path that a lock names.

    Args:
      lock: the lock's label.
      path: a path from the lock's folder.

    Returns:
      The path from the root of the lock's repository, or None if it leads out of it.
    """
    if path.startswith("/"):
        return None
    parts = []
    for part in join(lock.package, lock.name).split("/")[:-1] + path.split("/"):
        if part == "..":
            if not parts:
                return None
            parts.pop()
        elif part not in ["", "."]:
            parts.append(part)
    return "/".join(parts)
