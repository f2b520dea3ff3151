"""The targets of the generated repositories.

What a package imports without listing it is known only once it is fetched, so its repository points back to the hub.
Such imports may form a cycle, which targets cannot. So each target has a level, and leads only to lower ones.
"""

load(":rules.bzl", "npm_pack", "npm_package")

# Generated repositories load this file.
visibility("public")

# The longest chain of undeclared imports that is followed.
_LEVELS = 3

_PUBLIC = ["//visibility:public"]

def _packs(places_by_repository):
    return {repository + "//:pack": "\n".join(places) for repository, places in places_by_repository.items()}

def _undeclared_by(repositories, level):
    return ["{}//:undeclared_{}".format(repository, level) for repository in repositories]

def hub_targets(name, provides, declared, hoisted):
    """Declares the targets of one package name.

    Args:
      name: the last part of the package's name.
      provides: the folders that first-party code may import it from. Without any, it has no public target.
      declared: by repository, the places of those copies and of all that the lock says they need.
      hoisted: the same for the copy that a store offers only to other packages.
    """
    npm_package(name = "_declared", packs = _packs(declared))
    npm_package(name = "_imported_0", packs = _packs(hoisted), needs = [":_declared"], visibility = _PUBLIC)
    for level in range(1, _LEVELS):
        needs = [":_imported_0"] + _undeclared_by(declared | hoisted, level - 1)
        npm_package(name = "_imported_{}".format(level), needs = needs, visibility = _PUBLIC)
    if provides:
        npm_package(name = name, provides = provides, needs = [":_declared"] + _undeclared_by(declared, _LEVELS - 1), visibility = _PUBLIC)

def package_targets(name, hub, brings_linked_folder, needed, stray, **pack):
    """Declares the targets of one fetched package.

    Args:
      name: the name of its pack.
      hub: the name given to npm.packages.
      brings_linked_folder: for each name in the hub, whether it is or needs a workspace.
      needed: the undeclared imports that the package's entry points lead to.
      stray: its other undeclared imports.
      **pack: the attributes of its npm_pack.
    """
    npm_pack(name = name, visibility = _PUBLIC, **pack)

    # A stray file brings no workspace along: each edit there would rerun the checks of all the package's users.
    harmless = ["@{}//{}:_imported_0".format(hub, imported) for imported in stray if not brings_linked_folder.get(imported, True)]
    for level in range(_LEVELS):
        needs = ["@{}//{}:_imported_{}".format(hub, imported, level) for imported in needed if imported in brings_linked_folder]
        npm_package(name = "undeclared_{}".format(level), needs = needs + harmless, visibility = _PUBLIC)
