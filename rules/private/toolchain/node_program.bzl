"""Builds this project's own programs from their TypeScript sources."""

load(":toolchain.bzl", "toolchain_attrs", "toolchain_of", "tools_for_actions")
load(":versions.bzl", "TRANSPILE_FLAGS")

visibility(["//rules/...", "//tools/..."])

NodeProgramInfo = provider(
    doc = "A program that Node can run.",
    fields = {"files": "depset of File: all that it loads", "main": "File: its entry point"},
)

def _node_program_impl(ctx):
    toolchain, requirements = tools_for_actions(ctx)
    folder = ctx.label.name + "_js/"
    manifest = ctx.actions.declare_file(folder + "package.json")
    ctx.actions.write(manifest, json.encode({"type": "module"}))

    source_root = ctx.label.workspace_root + "/" if ctx.label.workspace_root else ""
    scripts = {src: ctx.actions.declare_file(folder + src.path.removeprefix(source_root).removesuffix(".ts") + ".js") for src in ctx.files.srcs}

    # The Linux sandbox hides /tmp, and with it the sources of a checkout that is there. It does see these copies.
    copies = [ctx.actions.declare_file(ctx.label.name + "_ts/" + src.path.removeprefix(source_root)) for src in ctx.files.srcs]
    for src, copy in zip(ctx.files.srcs, copies):
        ctx.actions.expand_template(template = src, output = copy)

    args = ctx.actions.args().add_all(TRANSPILE_FLAGS)
    args.add("--rootDir", manifest.dirname.removesuffix("_js") + "_ts")
    args.add_all("--outDir", [manifest], map_each = _dirname)
    ctx.actions.run(
        executable = toolchain.compiler,
        arguments = [args.add_all(copies)],
        inputs = copies,
        tools = toolchain.files,
        outputs = scripts.values(),
        mnemonic = "TsBuildTool",
        progress_message = "Building %{label}",
        execution_requirements = requirements,
        toolchain = None,
    )

    libraries = {file.owner.name: file for file in ctx.files.libraries}
    libraries.update({"node_modules/typescript/" + file.owner.name.removeprefix("package/"): file for file in ctx.files._typescript})
    links = [ctx.actions.declare_file(folder + name) for name in libraries]
    for link, file in zip(links, libraries.values()):
        ctx.actions.symlink(output = link, target_file = file)

    files = depset([manifest] + scripts.values() + links)
    return [DefaultInfo(files = files), NodeProgramInfo(files = files, main = scripts[ctx.file.main])]

def _dirname(file):
    return file.dirname

node_program = rule(
    implementation = _node_program_impl,
    doc = "Turns sources into JavaScript that finds the toolchain's `typescript` package.",
    attrs = toolchain_attrs("exec") | {
        "libraries": attr.label_list(doc = "The npm packages that it imports, as files below node_modules/.", allow_files = True),
        "main": attr.label(doc = "The entry point, among `srcs`.", allow_single_file = [".ts"], mandatory = True),
        "srcs": attr.label_list(allow_files = [".ts"]),
        "_typescript": attr.label(default = Label("@tscheck_typescript//:api")),
    },
)

_LAUNCHER = """#!/bin/sh
runfiles="$0.runfiles/{workspace}"
{exports}
exec "$runfiles/{node}" "$runfiles/{main}" "$@"
"""

def _node_binary_impl(ctx):
    toolchain = toolchain_of(ctx)
    program = ctx.attr.program[NodeProgramInfo]
    variables = {name: target[DefaultInfo].files.to_list()[0] for target, name in ctx.attr.files.items()}
    variables["TSCHECK_COMPILER"] = toolchain.compiler

    launcher = ctx.actions.declare_file(ctx.label.name + ".sh")
    ctx.actions.write(launcher, is_executable = True, content = _LAUNCHER.format(
        workspace = ctx.workspace_name,
        exports = "\n".join(['export {}="$runfiles/{}"'.format(name, file.short_path) for name, file in variables.items()]),
        node = toolchain.node.short_path,
        main = program.main.short_path,
    ))
    runfiles = ctx.runfiles(variables.values(), transitive_files = depset(transitive = [program.files, toolchain.files]))
    return [DefaultInfo(executable = launcher, runfiles = runfiles)]

node_binary = rule(
    implementation = _node_binary_impl,
    doc = "Makes a node_program a target for `bazel run`.",
    attrs = toolchain_attrs("target") | {
        "files": attr.label_keyed_string_dict(doc = "Files, each with the variable that is to hold its path.", allow_files = True),
        "program": attr.label(providers = [NodeProgramInfo], mandatory = True),
    },
    executable = True,
)
