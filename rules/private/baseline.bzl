"""Applies a baseline after a check, so that editing the baseline checks nothing again."""

load(":checker.bzl", "checker_args", "run_checker")

visibility("//rules/...")

def apply_baseline(ctx, baseline, found, stem):
    """Writes a target's reports, with a mark on each finding that the baseline forgives.

    Args:
      ctx: the context of a rule or aspect.
      baseline: the File.
      found: the File in which `TsCheck` reports.
      stem: the name of the outputs, without extension.

    Returns:
      dict of File: the reports, by extension.
    """
    reports = {kind: ctx.actions.declare_file(stem + ".tscheck." + kind) for kind in ["json", "sarif", "txt"]}
    args = checker_args(ctx, "forgive").add(baseline, format = "--baseline=%s")
    args.add(found, format = "--report=%s")
    for kind, report in reports.items():
        args.add(report, format = "--" + kind + "-out=%s")
    run_checker(
        ctx,
        args,
        inputs = [baseline, found],
        outputs = reports.values(),
        mnemonic = "TsBaseline",
        progress_message = "Applying the baseline to %{label}",
    )
    return reports

def name_baseline(ctx, baseline, stem):
    """Tells //tools/baseline which file holds a target's entries, without reading that file: it may be damaged.

    Args:
      ctx: the context of a rule or aspect.
      baseline: the File.
      stem: the name of the output, without extension.

    Returns:
      The File.
    """
    output = ctx.actions.declare_file(stem + ".tsfound.baseline")
    ctx.actions.write(output, json.encode({"isEditable": baseline.is_source and not baseline.owner.repo_name, "path": baseline.short_path}))
    return output
