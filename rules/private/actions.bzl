"""The actions of one TypeScript target."""

load(":checker.bzl", "checker_args", "run_checker")

visibility("//rules/...")

_READ_EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "json"]

def _package_arg(package):
    return "--package={}\t{}".format(package.pack.path, package.place)

def _describe(ctx, args, unit, cache):
    """Adds what both verbs need to load the program, and returns the inputs."""
    args.add(unit.label, format = "--label=%s")
    args.add(cache, format = "--cache-out=%s")
    args.add_all(unit.srcs, format_each = "--src=%s")
    args.add_all(unit.caches, format_each = "--cache=%s")
    args.add_all(unit.packages, map_each = _package_arg)
    args.add_joined(unit.implied, join_with = "\t", format_joined = "--implied=%s")
    for dep in unit.deps:
        args.add(dep.label, format = "--dep=%s")
        args.add_joined(dep.provides, join_with = "\t", format_joined = "--dep-provides=%s", omit_if_empty = False)

    direct = [src for src in unit.srcs if src.is_directory or src.extension in _READ_EXTENSIONS]
    transitive = [unit.caches, unit.packs]
    if unit.package_json:
        args.add(unit.package_json, format = "--package-json=%s")
        direct.append(unit.package_json)
    if unit.config:
        args.add(unit.config.file, format = "--tsconfig=%s")
        args.add_all(unit.config.files, format_each = "--config-file=%s")
        transitive.append(unit.config.files)

    unused = ctx.actions.declare_file(cache.basename + ".unused", sibling = cache)
    args.add(unused, format = "--unused-out=%s")
    return depset(direct, transitive = transitive), unused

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
    args = checker_args(ctx, "interface")
    inputs, unused = _describe(ctx, args, unit, cache)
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
    inputs, unused = _describe(ctx, args, unit, cache)
    for kind, output in outputs.items():
        args.add(output, format = "--" + kind + "-out=%s")

    args.add(unit.strict_deps, format = "--strict-deps=%s")
    args.add(unit.unused_deps, format = "--unused-deps=%s")
    if unit.require_annotations:
        args.add("--require-annotations")
    for plugin in unit.plugins:
        args.add(plugin.label, format = "--plugin=%s")
        args.add(plugin.info.module, format = "--plugin-module=%s")
        args.add_all(plugin.info.files, format_each = "--plugin-file=%s")

    # Only unused deps reads the BUILD file, so that editing it otherwise reruns nothing.
    build_files = []
    if unit.build_file:
        args.add(unit.build_file, format = "--build-file=%s")
        if unit.unused_deps != "off":
            build_files.append(unit.build_file)

    run_checker(
        ctx,
        args,
        inputs = depset(build_files, transitive = [inputs] + [plugin.info.files for plugin in unit.plugins]),
        outputs = [cache, unused] + outputs.values(),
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
