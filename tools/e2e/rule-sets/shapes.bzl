"""Rules of many shapes, which all build without the aspect."""

_FILES = attr.label_list(allow_files = True)
_LIBRARY = {"deps": attr.label_list(), "srcs": _FILES}

def _test_impl(ctx):
    script, types = [ctx.actions.declare_file(ctx.label.name + end) for end in [".sh", ".d.ts"]]
    ctx.actions.write(script, "exit 0", is_executable = True)
    ctx.actions.write(types, "export {};")
    return [DefaultInfo(executable = script, files = depset([script, types]))]

writing_test = rule(_test_impl, test = True)
library_test = rule(_test_impl, test = True, attrs = _LIBRARY)

def _directory_impl(ctx):
    directory = ctx.actions.declare_directory(ctx.label.name)
    command = "echo 'export declare const n: number;' > {}/index.d.ts".format(directory.path)
    ctx.actions.run_shell(outputs = [directory], command = command, mnemonic = "Bundle")
    return [DefaultInfo(files = depset([directory]))]

directory = rule(_directory_impl)

def _nothing(_ctx):
    return []

library = rule(_nothing, attrs = _LIBRARY)
bundle = rule(_nothing, attrs = _LIBRARY | {"tsconfig": attr.label(allow_files = True)})
linted = rule(lambda _: [OutputGroupInfo(check = [], check_report = [])], attrs = _LIBRARY)
with_tools = rule(_nothing, attrs = {"data": attr.label_list(cfg = "exec")})
unanalysable = rule(lambda _: fail("no analysis"), attrs = _LIBRARY)

_MODE = "//command_line_option:compilation_mode"
_both_modes = transition(implementation = lambda _settings, _attr: [{_MODE: "opt"}, {_MODE: "fastbuild"}], inputs = [], outputs = [_MODE])
in_both_modes = rule(_nothing, attrs = {"deps": attr.label_list(cfg = _both_modes), "srcs": _FILES})

# buildifier: disable=function-docstring
def renaming(name):
    library(name = name.replace(":", "_"), srcs = ["good.ts"])

# Namesakes of what the adapters know, with other attributes.
_ODD = {"deps": attr.string_list(), "package_json": attr.string(), "src": attr.label(), "srcs": attr.string_dict(), "tsconfig": attr.bool()}
js_library = rule(_nothing, attrs = _ODD)
npm_link_package_store = rule(_nothing, attrs = _ODD)
npm_package = rule(_nothing, attrs = _ODD)
npm_package_store = rule(_nothing, attrs = _ODD)
ts_config = rule(_nothing, attrs = _ODD)
ts_project = rule(_nothing, attrs = _ODD)
