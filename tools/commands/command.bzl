"""Declares a command for `bazel run`."""

# buildifier: disable=bzl-visibility
load("//rules/private/toolchain:node_program.bzl", "node_binary", "node_program")

visibility("//tools/...")

def command(name, uses = [], files = {}):
    """Builds the package's main.ts, with the checker and the code that the commands share.

    Args:
      name: the command's name, which is that of its folder.
      uses: the `sources` of other commands that it imports.
      files: files that it reads, each with the variable that is to hold its path.
    """
    native.filegroup(
        name = "sources",
        srcs = native.glob(["**/*.ts"], exclude = ["**/*.test.ts", "**/support/**"]),
        visibility = ["//:__pkg__", "//tools:__subpackages__"],
    )
    node_program(
        name = "program",
        srcs = [":sources", "//tools/checker:sources", "//tools/commands:sources"] + uses,
        libraries = ["@tscheck_package_program//:libraries"] if "//tools/locks:sources" in uses else [],
        main = "main.ts",
    )
    node_binary(name = name, files = files, program = ":program", visibility = ["//visibility:public"])
