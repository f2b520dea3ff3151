"""The rule behind ts_check_test."""

load(":actions.bzl", "check")
load(":aspect.bzl", "check_aspect")
load(":checker.bzl", "CHECKER_ATTRS", "checker_args", "run_checker")
load(":providers.bzl", "TsCheckInfo")

visibility("//rules/...")

def _ts_check_test_impl(ctx):
    subjects = []
    found = []
    for index, target in enumerate(ctx.attr.targets):
        info = target[TsCheckInfo]
        if info.subject:
            # Naming a target here opts it in, whatever its tags.
            result = info.subject.result or check(ctx, info.subject.unit, "_tscheck/{}/{}".format(ctx.label.name, index))
            subjects.append(result.json)
            found += result.found
        elif not info.reports:
            fail("{} has no TypeScript sources, and no checked target below it. In deps, list targets that have sources.".format(
                str(target.label).removeprefix("@@"),
            ))
    reports = depset(subjects, transitive = [target[TsCheckInfo].reports for target in ctx.attr.targets])

    # The verdict is known at build time; the test only tells it.
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    args = checker_args(ctx, "test")
    args.add_all(reports, format_each = "--report=%s")
    args.add_all(subjects, format_each = "--subject=%s")
    args.add_all(ctx.attr.expected_errors, format_each = "--expect=%s")
    args.add(script, format = "--out=%s")
    run_checker(ctx, args, inputs = reports, outputs = [script], mnemonic = "TsTestVerdict", progress_message = "Preparing %{label}")

    # Errors that a test expects are no debt, so //tools/baseline is not told of them.
    below = [target[TsCheckInfo].groups["tscheck_found"] for target in ctx.attr.targets]
    recorded = depset() if ctx.attr.expected_errors else depset(found, transitive = below)
    return [DefaultInfo(executable = script), OutputGroupInfo(tscheck_test_found = recorded)]

def ts_check_test_rule(aspect):
    """Makes a rule for `ts_check_test(test_rule = ...)`. Assign it, in a .bzl file, to a name that ends in `_test`.

    Args:
      aspect: the aspect whose settings the test uses.

    Returns:
      The rule.
    """
    return rule(
        implementation = _ts_check_test_impl,
        doc = "Passes when the targets have no errors, or just the expected ones.",
        attrs = CHECKER_ATTRS | {
            "expected_errors": attr.string_list(doc = "The codes that the targets must report, and no others."),

            # Not `deps`: an aspect from the command line would follow it, and clash with this one.
            "targets": attr.label_list(doc = "The targets to check.", aspects = [aspect], allow_empty = False, mandatory = True),
        },
        test = True,
    )

ts_check_test = ts_check_test_rule(check_aspect)
