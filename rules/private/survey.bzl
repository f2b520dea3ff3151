"""Describes a target for the fixer, without checking it or anything below it."""

load(":checker.bzl", "checker_args", "run_checker")
load(":unit_args.bzl", "add_installation", "add_own_files", "add_remedies")

visibility("//rules/...")

def _as_written(unit):
    """The unit less all that an action would have to make."""
    config = unit.config if unit.config and unit.config.file.is_source else None
    return struct(**({name: getattr(unit, name) for name in dir(unit) if name not in ["to_json", "to_proto"]} | dict(
        config = config and struct(file = config.file, files = depset([file for file in config.files.to_list() if file.is_source])),
        deps = (),
        implied = [],
        package_json = unit.package_json if unit.package_json and unit.package_json.is_source else None,
        refusal = None,
        srcs = [src for src in unit.srcs if src.is_source],
    )))

def _unbuilt_arg(file):
    return None if file.is_source else "--unbuilt={}{}".format(file.path, "/" if file.is_directory else "")

def survey(ctx, unit, stem, below, is_checked, is_library):
    """Lists what a target's sources declare, and what they import from elsewhere.

    Args:
      ctx: the aspect's context.
      unit: the target, from unit.bzl.
      stem: the name of the outputs, without extension.
      below: a depset of the labels of the nearest TypeScript targets that it depends on.
      is_checked: whether the aspect checks it.
      is_library: whether other targets can list it in deps.

    Returns:
      Two Files: the survey, and a sketch of it that makes no other rule run. That knows generated files only by name.
    """
    outputs = []
    for extension in [".tssurvey", ".tssketch"]:
        output = ctx.actions.declare_file(stem + extension)
        args = checker_args(ctx, "survey").add(output, format = "--out=%s").add(unit.listed_as, format = "--rule=%s")
        args.add_all(below, format_each = "--below=%s")
        add_remedies(args, unit)
        switches = {"--checked": is_checked, "--library": is_library, "--testonly": ctx.rule.attr.testonly}
        args.add_all([flag for flag, is_set in switches.items() if is_set])
        if extension == ".tssketch":
            args.add("--sketch").add_all(unit.srcs + ([unit.package_json] if unit.package_json else []), map_each = _unbuilt_arg, expand_directories = False)
            inputs = add_own_files(args, _as_written(unit))
        else:
            inputs = depset(transitive = [add_own_files(args, unit), add_installation(args, unit.types)])
        run_checker(ctx, args, inputs = inputs, outputs = [output], mnemonic = "TsSurvey", progress_message = "Reading the imports of %{label}")
        outputs.append(output)
    return outputs
