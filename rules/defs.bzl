"""The public rules and aspects of rules_tscheck. docs/reference.md describes them."""

load(
    "//rules/private:aspect.bzl",
    _check_aspect = "check_aspect",
    _opt_in_check_aspect = "opt_in_check_aspect",
    _ts_check_aspect = "ts_check_aspect",
)
load("//rules/private:macros.bzl", _ts_check_plugin = "ts_check_plugin", _ts_library = "ts_library")
load("//rules/private:test_rule.bzl", _ts_check_test_rule = "ts_check_test_rule")
load("//rules/private:ts_check_test.bzl", _ts_check_test = "ts_check_test")
load("//rules/private:ts_config.bzl", _ts_config = "ts_config")
load("//rules/private:ts_glob.bzl", _ts_glob = "ts_glob")
load("//rules/private/toolchain:toolchain.bzl", _tscheck_toolchain = "tscheck_toolchain")

check_aspect = _check_aspect
opt_in_check_aspect = _opt_in_check_aspect
ts_check_aspect = _ts_check_aspect
ts_check_plugin = _ts_check_plugin
ts_check_test = _ts_check_test
ts_check_test_rule = _ts_check_test_rule
ts_config = _ts_config
ts_glob = _ts_glob
ts_library = _ts_library
tscheck_toolchain = _tscheck_toolchain
