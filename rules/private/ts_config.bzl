"""The ts_config rule."""

load(":providers.bzl", "NpmPackagesInfo", "TsConfigInfo", "merge_npm")

visibility("//rules/...")

def config_of(target):
    """Reads a `tsconfig` attribute, which holds a file or a ts_config.

    Args:
      target: the attribute's value.

    Returns:
      TsConfigInfo.
    """
    if TsConfigInfo in target:
        return target[TsConfigInfo]
    files = target[DefaultInfo].files.to_list()
    if len(files) != 1:
        fail("tsconfig {} has {} files. Name one file, or a ts_config whose deps list what it extends.".format(target.label, len(files)))
    return TsConfigInfo(file = files[0], files = depset(files), npm = merge_npm([]))

def _ts_config_impl(ctx):
    files = depset([ctx.file.src], transitive = [dep[DefaultInfo].files for dep in ctx.attr.deps])
    npm = merge_npm(
        [dep[NpmPackagesInfo] for dep in ctx.attr.deps if NpmPackagesInfo in dep] +
        [dep[TsConfigInfo].npm for dep in ctx.attr.deps if TsConfigInfo in dep],
    )
    return [DefaultInfo(files = files), TsConfigInfo(file = ctx.file.src, files = files, npm = npm)]

ts_config = rule(
    implementation = _ts_config_impl,
    doc = """A tsconfig together with what it extends.

```starlark
ts_config(
    name = "tsconfig",
    src = "tsconfig.json",
    deps = ["//:tsconfig.base.json", "@npm//@tsconfig/strictest"],
)
```
""",
    attrs = {
        "deps": attr.label_list(
            doc = "The files, ts_configs and npm packages that it extends, and npm packages that its `types` names.",
            allow_files = True,
        ),
        "src": attr.label(doc = "The tsconfig file.", allow_single_file = True, mandatory = True),
    },
    provides = [TsConfigInfo],
)
