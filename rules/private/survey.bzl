"""Describes a target for the fixer, without checking it or anything below it."""

load(":checker.bzl", "checker_args", "run_checker")
load(":unit_args.bzl", "add_installation", "add_own_files")

visibility("//rules/...")

def survey(ctx, unit, stem, below, is_checked, is_library):
    """Lists what a target's sources declare, and what they import from elsewhere.

    Args:
      ctx: the aspect's context.
      unit: the target, from unit.bzl.
      stem: the name of the output, without extension.
      below: a depset of the labels of the nearest TypeScript targets that it depends on.
      is_checked: whether the aspect checks it.
      is_library: whether other targets can list it in deps.

    Returns:
      The survey File.
    """
    output = ctx.actions.declare_file(stem + ".tssurvey")
    args = checker_args(ctx, "survey").add(output, format = "--out=%s").add(ctx.label, format = "--rule=%s")
    args.add_all(below, format_each = "--below=%s")
    args.add_all([flag for flag, is_set in {"--checked": is_checked, "--library": is_library, "--testonly": ctx.rule.attr.testonly}.items() if is_set])
    run_checker(
        ctx,
        args,
        inputs = depset(transitive = [add_own_files(args, unit), add_installation(args, unit.types)]),
        outputs = [output],
        mnemonic = "TsSurvey",
        progress_message = "Reading the imports of %{label}",
    )
    return output
