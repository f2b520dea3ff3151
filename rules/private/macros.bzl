"""Thin macros over the rules that hold sources."""

load(":ts_check_plugin.bzl", _ts_check_plugin = "ts_check_plugin")
load(":ts_library.bzl", _ts_library = "ts_library")

visibility("//rules/...")

def _with_build_file(attributes):
    if "build_file" in attributes:
        return attributes

    # Only a glob can tell which of the two names the package uses.
    return dict(attributes, build_file = native.glob(["BUILD", "BUILD.bazel"], allow_empty = True)[-1])

def ts_library(name, **attributes):
    """Describes TypeScript sources for the aspect to check. It compiles nothing.

    ```starlark
    ts_library(
        name = "orders",
        srcs = glob(["*.ts"]),
        tsconfig = "//:tsconfig.json",
        deps = ["//models", "@npm//zod"],
    )
    ```

    Args:
      name: the target's name.
      **attributes: `srcs`, `deps`, `tsconfig`, `package_json`, `data` and those of every rule.
    """
    _ts_library(name = name, **_with_build_file(attributes))

def ts_check_plugin(name, **attributes):
    """Wraps a TypeScript module as a check, for `ts_check_aspect(plugins = [...])`.

    ```starlark
    ts_check_plugin(name = "no_console", src = "no_console.ts")
    ```

    Args:
      name: the target's name, which is also the code of its findings.
      **attributes: `src`, `deps`, `tsconfig`, `package_json` and those of every rule.
    """
    _ts_check_plugin(name = name, **_with_build_file(attributes))
