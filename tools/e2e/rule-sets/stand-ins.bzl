"""Stand-ins for the rules of rules_ts and rules_js. They are NOT those rules, and compile nothing.

They have the kinds, attributes, mnemonics and output groups that the adapters read, so that the adapters are tested
where the real modules cannot be fetched. rules-ts-real.test.ts runs the same cases on the real ones.
"""

_FILES = attr.label_list(allow_files = True)

def _ts_project_impl(ctx):
    _copy_sources(ctx)
    args = ["--skipLibCheck"] if ctx.var.get("skipLibCheck") == "always" else []
    args += ctx.attr.args + (["--outDir", "."] if ctx.attr.out_dir or ctx.attr.root_dir else [])
    if ctx.attr.no_emit or ctx.attr.isolated_typecheck:
        args.append("--noEmit")
    elif ctx.attr.emit_declaration_only or ctx.attr.transpile == 0:
        args.append("--emitDeclarationOnly")
    elif not ctx.attr.declaration:
        args += ["--declaration", "false"]

    # A copy serves as the declarations of the one source that the cases package.
    sources = [src for src in ctx.files.srcs if src.extension == "ts" and not src.basename.endswith(".d.ts")]
    types = ctx.actions.declare_file(ctx.label.name + ".out/index.d.ts")
    ctx.actions.run_shell(
        inputs = sources,
        outputs = [types],
        command = "cat /dev/null {} > {}".format(" ".join([src.path for src in sources]), types.path),
        arguments = args,
        mnemonic = "TsProjectCheck" if "--noEmit" in args else "TsProject",
    )
    return [DefaultInfo(files = depset([types])), OutputGroupInfo(types = [types], typecheck = [types])]

ts_project = rule(_ts_project_impl, attrs = {
    "args": attr.string_list(),
    "declaration": attr.bool(),
    "declaration_dir": attr.string(),
    "deps": attr.label_list(),
    "emit_declaration_only": attr.bool(),
    "extends": attr.label(allow_files = True),
    "isolated_typecheck": attr.bool(),
    "no_emit": attr.bool(),
    "out_dir": attr.string(),
    "root_dir": attr.string(),
    "srcs": _FILES,
    "transpile": attr.int(default = -1),
    "tsc": attr.label(cfg = "exec"),
    "tsconfig": attr.label(allow_single_file = True),
})

def _compiler_impl(ctx):
    entry = "{}/node_modules/.aspect_rules_js/typescript@{}/node_modules/typescript"
    packages = [ctx.actions.declare_directory(entry.format(ctx.label.name, version)) for version in ctx.attr.versions]
    if packages:
        ctx.actions.run_shell(outputs = packages, command = "exit 1")
    return [DefaultInfo(runfiles = ctx.runfiles(packages))]

# A js_binary with these versions of TypeScript in `data`. They fail to build, since a check must not need them.
compiler = rule(_compiler_impl, attrs = {"versions": attr.string_list()})

def _write_tsconfig_impl(ctx):
    config = json.decode(ctx.attr.content)
    if ctx.attr.extends:
        config["extends"] = "../" * len(ctx.label.package.split("/")) + ctx.file.extends.short_path
    ctx.actions.write(ctx.outputs.out, json.encode(config))

write_tsconfig_rule = rule(_write_tsconfig_impl, attrs = {
    "content": attr.string(),
    "extends": attr.label(allow_single_file = True),
    "out": attr.output(),
})

# buildifier: disable=function-docstring
def ts_project_macro(name, srcs, tsconfig, transpiler = None, extends = None, tags = [], **attributes):
    for ignored in ["resolve_json_module", "validate"]:
        attributes.pop(ignored, None)
    if type(tsconfig) == "dict":
        content = json.encode({"compilerOptions": {"declaration": attributes.get("declaration", False)} | tsconfig.get("compilerOptions", {})})
        tsconfig = "tsconfig_{}.json".format(name)
        write_tsconfig_rule(name = "_gen_tsconfig_" + name, content = content, extends = extends, out = tsconfig, tags = tags)
    if transpiler:
        transpiler(name = name + "_transpile", srcs = srcs, tags = tags)
    for group in ["types", "typecheck"]:
        native.filegroup(name = "{}_{}".format(name, group), srcs = [name], output_group = group, tags = tags)
    ts_project(name = name, srcs = srcs, tsconfig = tsconfig, extends = extends, transpile = 0 if transpiler else -1, tags = tags, **attributes)

def _src_impl(ctx):
    return [DefaultInfo(files = depset(ctx.files.src))]

ts_config = rule(_src_impl, attrs = {"deps": _FILES, "src": attr.label(allow_single_file = True)})

def _copy_sources(ctx):
    # The real rules always do. Here only the files of this name are copied, which keeps the other cases plain.
    for src in [src for src in ctx.files.srcs if src.basename == "copied.ts"]:
        copy = ctx.actions.declare_file(src.basename, sibling = src)
        ctx.actions.run_shell(inputs = [src], outputs = [copy], command = "cp {} {}".format(src.path, copy.path), mnemonic = "CopyFile")

def _js_library_impl(ctx):
    _copy_sources(ctx)
    return [DefaultInfo(files = depset(ctx.files.srcs)), OutputGroupInfo(types = ctx.files.types)]

js_library = rule(_js_library_impl, attrs = {"data": _FILES, "deps": attr.label_list(), "srcs": _FILES, "types": _FILES})

def _transpile_impl(ctx):
    script = ctx.actions.declare_file(ctx.label.name + ".js")
    ctx.actions.run_shell(outputs = [script], command = "touch " + script.path, mnemonic = "Transpile")
    return [DefaultInfo(files = depset([script]))]

_transpile = rule(_transpile_impl, attrs = {"srcs": _FILES})

# buildifier: disable=function-docstring
def early_ts_project(name, srcs, deps):
    # As rules_ts 3.1.0 lays out a project with a transpiler.
    _transpile(name = name + "_transpile", srcs = srcs)
    ts_project(name = name + "_typings", srcs = srcs, deps = deps, transpile = 0)
    js_library(name = name, srcs = [name + "_transpile", name + "_typings"], deps = deps)

js_binary = rule(lambda _: [], attrs = {"data": _FILES, "entry_point": attr.label(allow_files = True)})

def _npm_package_impl(ctx):
    directory = ctx.actions.declare_directory(ctx.label.name)
    command = "cp {} {}".format(" ".join([src.path for src in ctx.files.srcs]), directory.path)
    ctx.actions.run_shell(inputs = ctx.files.srcs, outputs = [directory], command = command, mnemonic = "CopyToDirectory")
    return [DefaultInfo(files = depset([directory]))]

npm_package = rule(_npm_package_impl, attrs = {"package": attr.string(), "srcs": _FILES})

def _download_impl(ctx):
    tarball = ctx.actions.declare_file(ctx.label.name + "/package.tgz")
    script = ["cd $(dirname {}) && mkdir package".format(tarball.path)]
    script += ["echo '{}' > package/{}".format(text, name) for name, text in ctx.attr.contents.items()]
    ctx.actions.run_shell(outputs = [tarball], command = " && ".join(script + ["tar czf package.tgz package", "rm -r package"]))
    return [DefaultInfo(files = depset([tarball]))]

npm_package_internal = rule(_download_impl, attrs = {"contents": attr.string_dict(), "package": attr.string()})

def _store_impl(ctx):
    files = ctx.files.src
    if files and files[0].is_directory:
        return [OutputGroupInfo(package_directory = files)]
    if not files or files[0].extension != "tgz":
        return []
    directory = ctx.actions.declare_directory("extracted/" + ctx.label.name.replace("/", "+"))
    ctx.actions.run_shell(outputs = [directory], command = "exit 1", mnemonic = "NpmPackageExtract")
    return [OutputGroupInfo(package_directory = [directory])]

_STORE_ATTRS = {"deps": attr.label_keyed_string_dict(), "package": attr.string(), "src": attr.label()}

npm_package_store = rule(_store_impl, attrs = _STORE_ATTRS)
npm_package_store_internal = rule(_store_impl, attrs = _STORE_ATTRS)
npm_link_package_store = rule(lambda _: [], attrs = {"package": attr.string(), "src": attr.label()})

_ZOD = "export interface ZodString { parse(value: unknown): string } export declare const z: { string(): ZodString; %s };"

# By store entry: the declarations, and the entries that it depends on. pnpm-lock.yaml has the real ones.
_STORE = {
    "@types+node@22.10.0": ('declare function fetch(url: string): Promise<import("undici-types").Response>;', ["undici-types@6.20.0"]),
    "browserslist@4.25.0": ("export default function browserslist(query: string): string[];", ["update-browserslist-db@1.1.3"]),
    "undici-types@6.20.0": ("export interface Response { status: number }", []),
    "update-browserslist-db@1.1.3": ("export {};", ["browserslist@4.25.0"]),
    "zod@3.23.8": (_ZOD % "", []),
    "zod@4.6.7": (_ZOD % "int(): unknown", []),
}
_CYCLE = ["browserslist@4.25.0", "update-browserslist-db@1.1.3"]
_ROOT_LINKS = {
    "@acme/boxed": "@acme+boxed@0.0.0",
    "@acme/linked": "@acme+linked@0.0.0",
    "@types/node": "@types+node@22.10.0",
    "browserslist": "browserslist@4.25.0",
    "zed": "zod@3.23.8",
    "zod": "zod@4.6.7",
}

def _target(entry, suffix = ""):
    return ".aspect_rules_js/node_modules/" + entry + suffix

def _name(entry):
    return entry.rpartition("@")[0].replace("+", "/")

def _store():
    for entry, (declarations, deps) in _STORE.items():
        common = {"package": _name(entry), "tags": ["manual"]}
        download = "download_" + entry
        npm_package_internal(name = download, contents = {"index.d.ts": declarations, "package.json": json.encode({"name": _name(entry)})}, **common)
        npm_package_store_internal(name = _target(entry, "/ref"), **common)
        npm_package_store_internal(name = _target(entry, "/pkg"), src = download, deps = {_target(dep, "/ref"): _name(dep) for dep in deps}, **common)
        if entry in _CYCLE:
            npm_package_store_internal(name = _target(entry), deps = {_target(dep, "/pkg"): _name(dep) for dep in _CYCLE}, **common)
        else:
            npm_package_store_internal(name = _target(entry), src = download, deps = {_target(dep): _name(dep) for dep in deps}, **common)

    # As npm_link_package names them: with no version, and a slash after the scope.
    for name in ["one", "two"]:
        npm_package(name = "by_hand_" + name, srcs = ["by_hand/{}/index.d.ts".format(name)], package = "@hand/" + name)
        npm_package_store(name = _target("@hand/" + name), src = "by_hand_" + name, tags = ["manual"])
        npm_link_package_store(name = "node_modules/@hand/" + name, src = _target("@hand/" + name), tags = ["manual"])
    for name in ["boxed", "linked"]:
        npm_package_store(
            name = _target("@acme+{}@0.0.0".format(name)),
            src = "//{}/packages/{}:pkg".format(native.package_name(), name),
            package = "@acme/" + name,
            deps = {_target("zod@3.23.8"): "zod"},
            tags = ["manual"],
        )

# buildifier: disable=function-docstring
def npm_link_all_packages(name):
    root, is_below, _ = native.package_name().partition("/packages/")
    if not is_below:
        _store()
    links = {"zod": "zod@3.23.8"} if is_below else _ROOT_LINKS
    for alias, entry in links.items():
        package = "" if alias.startswith("@acme/") else alias
        npm_link_package_store(name = "{}/{}".format(name, alias), src = "//{}:{}".format(root, _target(entry)), package = package, tags = ["manual"])
    js_library(name = name, srcs = ["{}/{}".format(name, alias) for alias in links], tags = ["manual"])
