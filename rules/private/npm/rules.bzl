"""The rules that generated repositories use for npm packages."""

load("//rules/private:checker.bzl", "CHECKER_ATTRS", "checker_args", "run_checker")
load("//rules/private:providers.bzl", "NpmPackagesInfo", "merge_npm")

# Generated repositories load this file.
visibility("public")

def _npm_pack_impl(ctx):
    pack = ctx.actions.declare_file(ctx.label.name + ".tspack")
    args = checker_args(ctx, "pack")
    args.add(pack, format = "--out=%s")
    args.add(ctx.attr.package, format = "--name=%s")
    args.add_all(ctx.files.tarball, format_each = "--tarball=%s")
    args.add_all(ctx.files.srcs, format_each = "--file=%s")
    args.add_all([src.owner.name.removeprefix(ctx.attr.strip_prefix) for src in ctx.files.srcs], format_each = "--file-name=%s")
    if ctx.attr.keep_javascript:
        args.add("--keep-javascript")
    run_checker(
        ctx,
        args,
        inputs = ctx.files.tarball + ctx.files.srcs,
        outputs = [pack],
        mnemonic = "TsPack",
        progress_message = "Packing the types of " + ctx.attr.package,
    )
    return [DefaultInfo(files = depset([pack]))]

npm_pack = rule(
    implementation = _npm_pack_impl,
    doc = "Packs what the compiler can read of an npm package into one file.",
    attrs = CHECKER_ATTRS | {
        "keep_javascript": attr.bool(doc = "True for a folder outside node_modules, whose scripts `allowJs` reads."),
        "package": attr.string(doc = "Its name, for progress messages.", mandatory = True),
        "srcs": attr.label_list(doc = "Its files, if it has no tarball.", allow_files = True),
        "strip_prefix": attr.string(doc = "The folder of `srcs` that is the package's root."),
        "tarball": attr.label(allow_single_file = True),
    },
)

def _npm_package_impl(ctx):
    packs = {target[DefaultInfo].files.to_list()[0]: places for target, places in ctx.attr.packs.items()}
    own = NpmPackagesInfo(
        packages = depset([struct(pack = pack, place = place) for pack, places in packs.items() for place in places.splitlines()]),
        packs = depset(packs.keys()),
        provides = depset(ctx.attr.provides),
    )
    return [merge_npm([own] + [dep[NpmPackagesInfo] for dep in ctx.attr.needs])]

npm_package = rule(
    implementation = _npm_package_impl,
    doc = "An npm package with all that it needs, as a dependency.",
    attrs = {
        "needs": attr.label_list(doc = "Not `deps`, which the aspect would follow for nothing.", providers = [NpmPackagesInfo]),
        "packs": attr.label_keyed_string_dict(doc = "For each pack, a line of JSON for each place where it is installed."),
        "provides": attr.string_list(doc = "The folders that a dependent may import from."),
    },
    provides = [NpmPackagesInfo],
)
