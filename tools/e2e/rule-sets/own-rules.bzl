"""Rules such as users write for themselves."""

_ATTRS = {"deps": attr.label_list(), "srcs": attr.label_list(allow_files = True)}

def _sources_impl(ctx):
    return [DefaultInfo(files = depset(ctx.files.srcs))]

web_library = rule(_sources_impl, attrs = _ATTRS | {"tsconfig": attr.label(allow_files = True)})
pkg_tar = rule(_sources_impl, attrs = _ATTRS)
transpile = rule(lambda _: [], attrs = _ATTRS)

def _copies_impl(ctx):
    copies = [ctx.actions.declare_file(src.basename) for src in ctx.files.srcs]
    for src, copy in zip(ctx.files.srcs, copies):
        ctx.actions.symlink(output = copy, target_file = src)
    return [DefaultInfo(files = depset(copies))]

copies = rule(_copies_impl, attrs = {"srcs": _ATTRS["srcs"]})

def _bundle_impl(ctx):
    ctx.actions.write(ctx.actions.declare_file(ctx.label.name + ".zip"), "")

bundle = rule(_bundle_impl, attrs = _ATTRS)

def _directory_impl(ctx):
    directory = ctx.actions.declare_directory(ctx.label.name)
    ctx.actions.run_shell(outputs = [directory], command = 'echo "$1" > {}/index.ts'.format(directory.path), arguments = [ctx.attr.text])
    return [DefaultInfo(files = depset([directory]))]

generated_directory = rule(_directory_impl, attrs = {"text": attr.string()})

def write_declarations(ctx):
    declarations = ctx.actions.declare_file(ctx.label.name + "_pb.d.ts")
    ctx.actions.write(declarations, ctx.attr.text)
    return declarations

GENERATOR_ATTRS = _ATTRS | {"text": attr.string()}

def _proto_types_impl(ctx):
    # They are in no default output or output group, as where only a provider holds them.
    write_declarations(ctx)

proto_types = rule(_proto_types_impl, attrs = GENERATOR_ATTRS)
