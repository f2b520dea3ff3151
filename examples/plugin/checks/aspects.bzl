"""This repository's settings, for builds and for tests."""

load("@rules_tscheck//rules:defs.bzl", "ts_check_aspect", "ts_check_test_rule")

check = ts_check_aspect(
    plugins = [
        "//checks:floating-promises",
        "@rules_tscheck//tools/plugin:constant-conditions",
    ],
)

check_test = ts_check_test_rule(check)
