"""The ts_config rule."""

visibility("//rules/...")

def _ts_config_impl(ctx):
    # The aspect reads the attributes, as it does those of rules_ts's rule of this name.
    return [DefaultInfo(files = depset([ctx.file.src], transitive = [dep[DefaultInfo].files for dep in ctx.attr.deps]))]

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
)
