"""Rules that no other adapter knows, read by their attributes and outputs."""

load("//rules/private:attributes.bzl", "infos_of", "outputs_of", "targets_in", "types_of")
load("//rules/private:file_kinds.bzl", "is_javascript", "is_typescript")
load("//rules/private:providers.bzl", "TsCheckInfo")
load(":description.bzl", "description")
load(":generator.bzl", "describe_generator")
load(":sources.bzl", "describe_library", "read_sources")

visibility("//rules/...")

# Their files are not even looked at: most of a large repository is such targets.
_OTHER_LANGUAGES = ("android_", "cc_", "go_", "java_", "kt_", "objc_", "py_", "rust_", "scala_", "sh_", "swift_")

_PACKAGING_WORDS = ["archive", "deb", "image", "layer", "pkg", "rpm", "tar", "zip"]
_ARCHIVES = (".deb", ".rpm", ".tar", ".tar.bz2", ".tar.gz", ".tar.xz", ".tar.zst", ".tgz", ".zip")

def _is_packaging(target, ctx):
    words = ctx.rule.kind.strip("_").split("_")
    if words[0] == "pkg" or (words[-1] in _PACKAGING_WORDS and words[0] != "ts"):
        return True
    return "ts" not in words and any([file.basename.endswith(_ARCHIVES) for file in outputs_of(target, ctx)])

def _describe_filegroup(ctx):
    srcs = targets_in(ctx, "srcs")
    libraries = [info for info in infos_of(srcs) if info.plain_files != None]
    if not libraries:
        return description(stands_for = types_of(srcs))
    plain = [src[DefaultInfo].files for src in srcs if TsCheckInfo not in src or src[TsCheckInfo].plain_files == None]
    files = depset(transitive = [info.plain_files for info in libraries] + ([] if ctx.rule.attr.output_group else plain))
    return description(stands_for = types_of(srcs), plain_files = files)

def describe_any_rule(target, ctx, is_named):
    """Describes a rule that has TypeScript sources, or generates declarations, or else stands for its deps.

    Args:
      target: the target.
      ctx: the aspect's context.
      is_named: whether the aspect's `kinds` names the rule, which overrules every guess.

    Returns:
      A description.
    """
    if ctx.rule.kind == "filegroup" and not is_named:
        return _describe_filegroup(ctx)
    deps = types_of(targets_in(ctx, "deps"))
    if ctx.rule.kind.startswith(_OTHER_LANGUAGES) and not is_named:
        return description(stands_for = deps)

    has_deps = hasattr(ctx.rule.attr, "deps")
    sources = read_sources(targets_in(ctx, "srcs") if has_deps or is_named else [])
    if is_named and sources.files:
        return describe_library(ctx, sources, may_check_javascript = True)
    if (sources.files or sources.libraries) and _is_packaging(target, ctx):
        return description(stands_for = deps)
    if any([file.is_directory or is_typescript(file) for file in sources.files]):
        return describe_library(ctx, sources, may_check_javascript = False)

    generator = describe_generator(target, ctx, sources.libraries)
    if generator:
        return generator
    if any([is_javascript(file) for file in sources.files]):
        return describe_library(ctx, sources, may_check_javascript = False)
    return description(stands_for = sources.libraries + deps)
