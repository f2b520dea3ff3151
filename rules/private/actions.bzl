"""The actions of one TypeScript target."""

load(":baseline.bzl", "apply_baseline", "name_baseline")
load(":checker.bzl", "checker_args", "run_checker")
load(":unit_args.bzl", "add_installation", "add_own_files", "add_program", "add_remedies")

visibility("//rules/...")

# From this many sources on, a check takes more memory than Bazel would assume.
_LARGE_TARGET = 150

def _large_check(_os, inputs):
    # In MB. 10,000 files reach 2,300.
    return {"cpu": 1, "memory": 1500 + inputs // 10}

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
    inputs, unused = add_program(ctx, args, unit, stem)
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

def _is_outlined(unit):
    # Dependents resolve an outline's imports, and relative ones lead elsewhere from an output folder.
    return unit.require_annotations and not (unit.output and unit.output.root != unit.output.out)

def _from_own_sources(ctx, unit, output, flag, **action):
    """Writes an output of an annotated target from its own sources, so that no check waits for another."""
    args = checker_args(ctx, "outline").add(output, format = flag + "=%s")
    inputs = [add_own_files(args, unit)]
    if unit.config:
        inputs.append(add_installation(args, unit.config.types))
    args.add_all(unit.types.manifests, format_each = "--config-file=%s")
    inputs.append(unit.types.manifests)
    run_checker(ctx, args, inputs = depset(transitive = inputs), outputs = [output], **action)

def declare(ctx, unit, stem, cache, is_checked):
    """Writes a target's declarations. The action runs only for a dependent with another tsconfig.

    Args:
      ctx: the aspect's context.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.
      cache: the target's cache.
      is_checked: whether the aspect checks it.

    Returns:
      The declarations File.
    """
    output = ctx.actions.declare_file(stem + ".tsdeclared")
    action = dict(mnemonic = "TsDeclare", progress_message = "Writing the declarations of %{label}")
    if is_checked and _is_outlined(unit):
        _from_own_sources(ctx, unit, output, "--declarations-out", **action)
        return output
    args = checker_args(ctx, "declare").add(output, format = "--declarations-out=%s").add(cache, format = "--own-cache=%s")
    inputs, unused = add_program(ctx, args, unit, stem + ".tsdeclared", with_sources = False)
    run_checker(ctx, args, inputs = depset([cache], transitive = [inputs]), outputs = [output, unused], unused_inputs_list = unused, **action)
    return output

def check(ctx, unit, stem):
    """Checks a target. The action succeeds whatever it finds.

    Args:
      ctx: the context of a rule or aspect.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.

    Returns:
      struct(cache, json, sarif, text, gaps) of Files, and `found`: the list of Files that //tools/baseline reads.
    """
    infix = ".tsfound." if unit.baseline else ".tscheck."
    outputs = {kind: ctx.actions.declare_file(stem + infix + kind) for kind in ["json", "sarif", "txt", "gaps"]}
    cache = ctx.actions.declare_file(stem + ".tscache")
    args = checker_args(ctx, "check")
    inputs, unused = add_program(ctx, args, unit, stem)
    for kind, output in outputs.items():
        args.add(output, format = "--" + kind + "-out=%s")

    add_remedies(args, unit)
    args.add(unit.strict_deps, format = "--strict-deps=%s")
    args.add(unit.unused_deps, format = "--unused-deps=%s")
    more_inputs = []
    if unit.baseline:
        args.add("--fingerprints")
    if unit.is_recheck:
        args.add("--recheck")
    if unit.require_annotations:
        args.add("--require-annotations")

    is_outlined = _is_outlined(unit)
    if is_outlined:
        _from_own_sources(ctx, unit, cache, "--cache-out", mnemonic = "TsOutline", progress_message = "Reading the annotations of %{label}")
        args.add(cache, format = "--outline=%s")
        more_inputs.append(cache)
    else:
        args.add(cache, format = "--cache-out=%s")
    for plugin in unit.plugins:
        args.add(plugin.label, format = "--plugin=%s")
        args.add(plugin.info.module, format = "--plugin-module=%s")
        args.add(plugin.info.time_limit, format = "--plugin-seconds=%s")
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
        outputs = ([] if is_outlined else [cache]) + [unused] + outputs.values(),
        unused_inputs_list = unused,
        resource_set = _large_check if len(unit.srcs) >= _LARGE_TARGET else None,
        mnemonic = "TsCheck",
        progress_message = "Type-checking %{label}",
    )
    found = []
    if unit.baseline:
        found = [outputs["json"], name_baseline(ctx, unit.baseline, stem)]
        outputs |= apply_baseline(ctx, unit.baseline, outputs["json"], stem)
    return struct(cache = cache, found = found, json = outputs["json"], sarif = outputs["sarif"], text = outputs["txt"], gaps = outputs["gaps"])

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

def _name_in_directory(file):
    return "--file-name=" + file.tree_relative_path

def pack(ctx, name, package, path):
    """Packs what the compiler can read of an npm package. Targets that pass the same arguments share the action.

    Args:
      ctx: the context of a rule or aspect.
      name: the package's name, for messages.
      package: a tarball or a directory.
      path: the name of the output.

    Returns:
      The pack File.
    """
    output = ctx.actions.declare_file(path)
    args = checker_args(ctx, "pack").add(output, format = "--out=%s").add(name, format = "--name=%s")
    if package.is_directory:
        args.add_all([package], format_each = "--file=%s").add_all([package], map_each = _name_in_directory)
    else:
        args.add(package, format = "--tarball=%s")
    run_checker(ctx, args, inputs = [package], outputs = [output], mnemonic = "TsPack", progress_message = "Packing the types of " + name)
    return output
