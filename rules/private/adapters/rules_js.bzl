"""js_library of rules_js 3, and the targets that lay out node_modules as pnpm does."""

load("//rules/private:actions.bzl", "pack")
load("//rules/private:attributes.bzl", "first_file", "infos_of", "output_group", "package_path", "targets_in", "types_of")
load("//rules/private:providers.bzl", "merge_types", "without")
load(":description.bzl", "NO_FILES", "description")
load(":sources.bzl", "describe_library", "read_sources")

visibility("//rules/...")

_STORE = ".aspect_rules_js/node_modules/"

def _installed(targets):
    known = [info.installed for info in infos_of(targets) if info.installed]
    return known[0] if known else None

def _entry_of(label):
    """From a lock, a target is `NAME@VERSION` and a suffix. A hand-written npm_link_package has only `@SCOPE/NAME`."""
    name = label.name.removeprefix(_STORE)
    first = name.partition("/")[0]
    return first if "@" in first[1:] else name.replace("/", "+")

def _link(path, to, label = ""):
    return struct(path = path, to = to, label = label)

def _describe_package(_target, ctx):
    """An npm_package, or the download of a third-party one. Its files are read in the store."""
    libraries = [without(types, "provides", "manifests") for types in types_of(targets_in(ctx, "srcs"))]
    return description(installed = struct(name = getattr(ctx.rule.attr, "package", ""), folder = None), stands_for = libraries)

def _describe_store(target, ctx):
    """An entry of the store. To break cycles, one entry has several targets; only those with `src` have its real deps."""
    source = targets_in(ctx, "src")
    name = getattr(ctx.rule.attr, "package", "") or getattr(_installed(source), "name", "")
    label = target.label
    entry = _entry_of(label)
    modules = package_path(label, "node_modules/.aspect_rules_js/{}/node_modules".format(entry))
    folder = "{}/{}".format(modules, name)
    below = [without(types, "provides") for types in types_of(targets_in(ctx, "deps"))]
    directory = output_group(target, "package_directory")

    if not source:
        types = merge_types(below)
    elif not directory:
        # A workspace package that is linked where it lies, and finds its imports from there.
        folder = package_path(source[0].label)
        types = merge_types(below + types_of(source))
    else:
        links = [
            _link("{}/{}".format(modules, alias), installed.folder)
            for dep, aliases in ctx.rule.attr.deps.items()
            for installed in [_installed([dep])]
            if installed
            for alias in (aliases or installed.name).split(",")
        ]

        # An npm_package also gets the npm packages that its libraries depend on.
        libraries = merge_types(types_of(source))
        if libraries.links:
            links.append(struct(path = modules, copies = libraries.links))

        # A tarball is one input instead of thousands, and need not be unpacked first.
        download = first_file(ctx, "src")
        is_tarball = download != None and download.basename.endswith((".tgz", ".tar.gz", ".tar"))
        package = download if is_tarball else directory[0]

        # The targets of one entry share an action only if it would be the same for all.
        packed = pack(ctx, name, package, "_tscheck/npm/{}_{}.tspack".format(entry, abs(hash(name + package.short_path))))
        place = struct(pack = packed, place = json.encode({"folder": folder}))
        types = merge_types(below + [libraries], links = links, packages = [place], packs = [packed])
    return description(installed = struct(name = name, folder = folder), stands_for = [types], plain_files = NO_FILES)

def _describe_link(target, ctx):
    """A `node_modules/NAME` target."""
    source = targets_in(ctx, "src")
    installed = _installed(source)
    if not installed:
        return None
    path = package_path(target.label, "node_modules/" + (getattr(ctx.rule.attr, "package", "") or installed.name))
    types = merge_types(types_of(source), links = [_link(path, installed.folder, target.label)], provides = [installed.folder or "."])
    return description(stands_for = [types], plain_files = NO_FILES)

def _describe_js_library(_target, ctx):
    return describe_library(ctx, read_sources(targets_in(ctx, "srcs", "types")), may_check_javascript = True)

_KINDS = {
    "_npm_package": _describe_package,
    "js_library": _describe_js_library,
    "npm_link_package_store": _describe_link,
    "npm_package": _describe_package,
    "npm_package_internal": _describe_package,
    "npm_package_store": _describe_store,
    "npm_package_store_internal": _describe_store,
}

def describe_rules_js(target, ctx):
    describe = _KINDS.get(ctx.rule.kind)
    return describe(target, ctx) if describe else None
