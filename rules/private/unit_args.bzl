"""Describes a target to the checker, as arguments and inputs."""

load(":file_kinds.bzl", "is_readable")

visibility("//rules/...")

def _package_arg(package):
    return "--package={}\t{}".format(package.pack.path, package.place)

def _link_args(link):
    if not hasattr(link, "copies"):
        return "--link={}\t{}\t{}".format(link.path, link.to, link.label)

    # This runs when the action does, so flattening costs analysis nothing.
    return [
        "--fallback-link={}/{}\t{}".format(link.path, copied.path.rpartition("node_modules/")[2], copied.to)
        for copied in link.copies.to_list()
        if getattr(copied, "label", "")
    ]

def add_installation(args, types):
    """Adds what a module name is resolved against.

    Args:
      args: the request.
      types: the packages and links.

    Returns:
      A depset of the inputs.
    """
    args.add_all(types.packages, map_each = _package_arg)
    args.add_all(types.links, map_each = _link_args)
    args.add_all(types.manifests, format_each = "--config-file=%s")
    return depset(transitive = [types.packs, types.manifests])

def add_own_files(args, unit, with_sources = True):
    """Adds the target's own files and settings.

    Args:
      args: the request.
      unit: the target, from unit.bzl.
      with_sources: False to leave out its `srcs`.

    Returns:
      A depset of the inputs.
    """
    srcs = unit.srcs if with_sources else []
    args.add(unit.label, format = "--label=%s")
    args.add_all([unit.refusal] if unit.refusal else [], format_each = "--refusal=%s")
    args.add_all(srcs, format_each = "--src=%s")
    args.add_joined(unit.implied, join_with = "\t", format_joined = "--implied=%s")
    for dep in unit.deps:
        args.add(dep.label, format = "--dep=%s")
        args.add_joined(dep.provides, join_with = "\t", format_joined = "--dep-provides=%s", omit_if_empty = False)

    args.add_all(unit.compiler_args, format_each = "--compiler-arg=%s")
    if unit.output:
        args.add(unit.output.root, format = "--root-dir=%s").add(unit.output.out, format = "--out-dir=%s")
    if unit.carries_javascript:
        args.add("--carry-javascript")

    # A plugin may read JSDoc, that of dependencies too.
    if unit.plugins:
        args.add("--keep-docs")

    files = [src for src in srcs if is_readable(src)]
    if unit.package_json:
        args.add(unit.package_json, format = "--package-json=%s")
        files.append(unit.package_json)
    if not unit.config:
        return depset(files)
    args.add(unit.config.file, format = "--tsconfig=%s")
    if unit.config_version:
        args.add(unit.config_version, format = "--config-version=%s")
    args.add_all(unit.config.files, format_each = "--config-file=%s")
    return depset(files, transitive = [unit.config.files])

def _front_arg(front):
    return "--front={}\t{}".format(*front)

def add_remedies(args, unit):
    """Adds what it takes to say how a BUILD file is to be edited.

    Args:
      args: the request.
      unit: the target, from unit.bzl.
    """
    args.add_all(unit.types.fronts, map_each = _front_arg)
    args.add("--call=//{}:{}".format(unit.label.package, unit.call))
    if unit.bare_kind:
        args.add(unit.bare_kind, format = "--bare-kind=%s")
    if unit.is_loose:
        args.add("--loose")
    if unit.opt_out_tag:
        args.add(unit.opt_out_tag, format = "--opt-out-tag=%s")

def add_program(ctx, args, unit, stem, with_sources = True):
    """Adds all that loading the program takes.

    Args:
      ctx: the context of a rule or aspect.
      args: the request.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.
      with_sources: False to leave out its `srcs`.

    Returns:
      A depset of the inputs, and the File that will list the needless ones.
    """
    own = add_own_files(args, unit, with_sources)
    installed = add_installation(args, unit.types)
    args.add_all(unit.types.caches, format_each = "--cache=%s")
    args.add_all(unit.declarations, format_each = "--declarations=%s")
    unused = ctx.actions.declare_file(stem + ".tsunused")
    args.add(unused, format = "--unused-out=%s")
    return depset(transitive = [own, installed, unit.types.caches, unit.declarations]), unused
