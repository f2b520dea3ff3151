"""The ts_check_test macro."""

load(":macros.bzl", "ts_library")
load(":test_rule.bzl", _default_rule = "ts_check_test")

visibility("//rules/...")

def ts_check_test(name, deps = [], srcs = None, expected_errors = [], test_rule = _default_rule, **attributes):
    """Makes the check a `bazel test` target.

    ```starlark
    ts_check_test(name = "types_test", deps = [":orders"])

    ts_check_test(
        name = "rejects_text_test",
        srcs = ["rejects_text.ts"],
        expected_errors = ["TS2345"],
        deps = [":orders"],
    )
    ```

    Args:
      name: the test's name.
      deps: without `srcs`, the targets to check, whatever their tags. With `srcs`, what those import.
      srcs: sources of the test's own, which no build checks.
      expected_errors: the codes that must be reported, and no others.
      test_rule: the result of `ts_check_test_rule`, to check with your own aspect's settings.
      **attributes: those of every test; with `srcs`, also `tsconfig` and `package_json`.
    """
    if srcs == [] or (srcs == None and not deps):
        fail("ts_check_test {} has nothing to check. Give it srcs, or leave srcs out and list targets in deps.".format(repr(name)))
    targets = deps
    if srcs != None:
        library = {key: attributes.pop(key) for key in ["build_file", "package_json", "tsconfig"] if key in attributes}
        ts_library(
            name = name + ".srcs",
            srcs = srcs,
            deps = deps,
            declared_by = name,
            tags = (attributes.get("tags") or []) + ["manual"],
            testonly = True,
            visibility = ["//visibility:private"],
            **library
        )
        targets = [name + ".srcs"]
    if "timeout" not in attributes:
        attributes.setdefault("size", "small")
    test_rule(name = name, targets = targets, expected_errors = [str(code) for code in expected_errors], **attributes)
