"""The public module extensions of rules_tscheck. docs/npm.md and docs/toolchain.md describe them."""

load("//rules/private/npm:extension.bzl", _npm = "npm")
load("//rules/private/toolchain:extension.bzl", _toolchain = "toolchain")

npm = _npm
toolchain = _toolchain
