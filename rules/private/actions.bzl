"""The actions of one TypeScript target."""

load(":checker.bzl", "checker_args", "run_checker")

visibility("//rules/...")

_READ_EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "json"]

def _package_arg(package):
    return "--package={}\t{}".format(package.pack.path, package.place)

def _describe_own(args, unit):
    """Adds the target's own files and settings, and returns the inputs."""
    args.add(unit.label, format = "--label=%s")
    args.add_all(unit.srcs, format_each = "--src=%s")
    args.add_joined(unit.implied, join_with = "\t", format_joined = "--implied=%s")
    for dep in unit.deps:
        args.add(dep.label, format = "--dep=%s")
        args.add_joined(dep.provides, join_with = "\t", format_joined = "--dep-provides=%s", omit_if_empty = False)

    files = [src for src in unit.srcs if src.is_directory or src.extension in _READ_EXTENSIONS]
    if unit.package_json:
        args.add(unit.package_json, format = "--package-json=%s")
        files.append(unit.package_json)
    if not unit.config:
        return depset(files)
    args.add(unit.config.file, format = "--tsconfig=%s")
    args.add_all(unit.config.files, format_each = "--config-file=%s")
    return depset(files, transitive = [unit.config.files])

def _describe_program(ctx, args, unit, stem):
    """Adds all that loading the program takes. Returns the inputs, and the file that will list the needless ones."""
    own = _describe_own(args, unit)
    args.add_all(unit.caches, format_each = "--cache=%s")
    args.add_all(unit.packages, map_each = _package_arg)
    unused = ctx.actions.declare_file(stem + ".tsunused")
    args.add(unused, format = "--unused-out=%s")
    return depset(transitive = [own, unit.caches, unit.packs]), unused

def describe_interface(ctx, unit, stem):
    """Writes the cache of a target that is not checked.

    Args:
      ctx: the context of a rule or aspect.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.

    Returns:
      The cache File.
    """
    cache = ctx.actions.declare_file(stem + ".tscache")
    args = checker_args(ctx, "interface").add(cache, format = "--cache-out=%s")
    inputs, unused = _describe_program(ctx, args, unit, stem)
    run_checker(
        ctx,
        args,
        inputs = inputs,
        outputs = [cache, unused],
        unused_inputs_list = unused,
        mnemonic = "TsInterface",
        progress_message = "Reading the types of %{label}",
    )
    return cache

def _outline(ctx, unit, cache):
    """Writes the cache of an annotated target from its own sources, so that no check waits for another."""
    args = checker_args(ctx, "outline").add(cache, format = "--cache-out=%s")
    inputs = [_describe_own(args, unit)]
    if unit.config:
        args.add_all(unit.config.npm.packages, map_each = _package_arg)
        inputs.append(unit.config.npm.packs)
    run_checker(
        ctx,
        args,
        inputs = depset(transitive = inputs),
        outputs = [cache],
        mnemonic = "TsOutline",
        progress_message = "Reading the annotations of %{label}",
    )

def check(ctx, unit, stem):
    """Checks a target. The action succeeds whatever it finds.

    Args:
      ctx: the context of a rule or aspect.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.

    Returns:
      struct(cache, json, sarif, text, gaps) of Files.
    """
    outputs = {kind: ctx.actions.declare_file(stem + ".tscheck." + kind) for kind in ["json", "sarif", "txt", "gaps"]}
    cache = ctx.actions.declare_file(stem + ".tscache")
    args = checker_args(ctx, "check")
    inputs, unused = _describe_program(ctx, args, unit, stem)
    for kind, output in outputs.items():
        args.add(output, format = "--" + kind + "-out=%s")

    args.add(unit.strict_deps, format = "--strict-deps=%s")
    args.add(unit.unused_deps, format = "--unused-deps=%s")
    more_inputs = []
    if unit.require_annotations:
        _outline(ctx, unit, cache)
        args.add("--require-annotations").add(cache, format = "--outline=%s")
        more_inputs.append(cache)
    else:
        args.add(cache, format = "--cache-out=%s")
    for plugin in unit.plugins:
        args.add(plugin.label, format = "--plugin=%s")
        args.add(plugin.info.module, format = "--plugin-module=%s")
        args.add_all(plugin.info.files, format_each = "--plugin-file=%s")

    # Only unused deps reads the BUILD file, so that editing it otherwise reruns nothing.
    if unit.build_file:
        args.add(unit.build_file, format = "--build-file=%s")
        if unit.unused_deps != "off":
            more_inputs.append(unit.build_file)

    run_checker(
        ctx,
        args,
        inputs = depset(more_inputs, transitive = [inputs] + [plugin.info.files for plugin in unit.plugins]),
        outputs = ([] if unit.require_annotations else [cache]) + [unused] + outputs.values(),
        unused_inputs_list = unused,
        mnemonic = "TsCheck",
        progress_message = "Type-checking %{label}",
    )
    return struct(cache = cache, json = outputs["json"], sarif = outputs["sarif"], text = outputs["txt"], gaps = outputs["gaps"])

def give_verdict(ctx, result, stem):
    """Prints a check's findings, and fails if one is an error.

    Args:
      ctx: the context of a rule or aspect.
      result: what `check` returned.
      stem: the name of the output, without extension.

    Returns:
      An empty File that exists when the target passes.
    """
    verdict = ctx.actions.declare_file(stem + ".tsverdict")
    args = checker_args(ctx, "verdict")
    args.add(result.json, format = "--report=%s")
    args.add(result.text, format = "--full-text=%s")
    args.add(verdict, format = "--out=%s")
    run_checker(
        ctx,
        args,
        inputs = [result.json, result.text],
        outputs = [verdict],
        mnemonic = "TsVerdict",
        progress_message = "Type check of %{label}",
    )
    return verdict
