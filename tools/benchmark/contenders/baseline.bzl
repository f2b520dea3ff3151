"""The benchmark's baseline: one sandboxed `tsc` per target, which reads and writes declarations, as in rules_ts."""

DeclarationsInfo = provider(doc = "What dependents read.", fields = {"files": "depset of File: a target's declarations and those below it"})

def _tsc_project_impl(ctx):
    # The config sits in the output tree, so that the base's `paths` lead to the declarations of deps.
    root = "../" * len((ctx.bin_dir.path + "/" + ctx.label.package).split("/"))
    config = ctx.actions.declare_file("tsconfig.json")
    ctx.actions.write(config, json.encode({
        "compilerOptions": {
            "declaration": True,
            "emitDeclarationOnly": True,
            "outDir": "..",
            "rootDir": root,
            "rootDirs": [root, ".."],
        },
        "extends": root + ctx.file._base_config.path,
        "files": [root + src.path for src in ctx.files.srcs],
    }))

    declarations = [ctx.actions.declare_file(src.owner.name.removesuffix(".ts") + ".d.ts") for src in ctx.files.srcs]
    below = [dep[DeclarationsInfo].files for dep in ctx.attr.deps]
    ctx.actions.run(
        executable = ctx.file._tsc,
        arguments = ["--project", config.path],
        inputs = depset(ctx.files.srcs + [config, ctx.file._base_config], transitive = below + [ctx.attr._node_modules[DefaultInfo].files]),
        outputs = declarations,
        mnemonic = "Tsc",
    )
    return [DefaultInfo(files = depset(declarations)), DeclarationsInfo(files = depset(declarations, transitive = below))]

tsc_project = rule(
    implementation = _tsc_project_impl,
    attrs = {
        "deps": attr.label_list(providers = [DeclarationsInfo]),
        "srcs": attr.label_list(allow_files = [".ts"]),
        "_base_config": attr.label(default = "//:base_config", allow_single_file = True),
        "_node_modules": attr.label(default = "//:npm_types"),
        "_tsc": attr.label(default = "//:tsc", allow_single_file = True),
    },
)
