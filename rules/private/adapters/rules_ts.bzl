"""ts_project of rules_ts 3."""

load("//rules/private:attributes.bzl", "infos_of", "macro_call", "package_path", "targets_in", "types_of")
load("//rules/private:file_kinds.bzl", "is_readable")
load(":description.bzl", "NO_FILES", "description")
load(":generator.bzl", "describe_generator")
load(":sources.bzl", "read_sources")

visibility("//rules/...")

# Never TsProjectEmit, which runs without checking.
_CHECKING_MNEMONICS = ["TsProject", "TsProjectCheck"]

# What comes before the version in the path of the compiler's package.
_STORE_ENTRY = "/.aspect_rules_js/typescript@"

_WRAPPED = "_typings"

def _is_transpiler(target, ctx):
    """Whether the macro made this target from a `transpiler` or `declaration_transpiler`, with the project's `srcs`."""
    macro = getattr(ctx.rule.attr, "generator_function", "")
    if not macro or ctx.rule.attr.generator_name == target.label.name:
        return False

    # Those two attributes name the outermost macro, which may be the user's.
    name = target.label.name + "_"
    return macro == "ts_project" or "_transpile_" in name or ("_declarations_" in name and not targets_in(ctx, "deps"))

def _wrapper_of(target, ctx):
    """With a transpiler, early releases of rules_ts 3 give the macro's name to a js_library, and this one to the project."""
    name = target.label.name.removesuffix(_WRAPPED)
    is_wrapped = target.label.name not in [name, macro_call(target, ctx)] and getattr(ctx.rule.attr, "transpile", -1) == 0
    return target.label.same_package_label(name) if is_wrapped and name.rpartition("/")[2] else None

def _wrapped_projects(target, ctx):
    projects = [src for src in targets_in(ctx, "srcs") if src.label.name == target.label.name + _WRAPPED]
    return [info for info in infos_of(projects) if info.subject and info.subject.unit.listed_as == target.label]

def _compiler_args(target, ctx, root_dir, out_dir):
    """The flags of the project's own check, in its order. Reading an action's arguments does not run it."""
    commands = [action.argv or [] for action in target.actions if action.mnemonic in _CHECKING_MNEMONICS]
    argv = commands[0] if commands else []
    user_args = getattr(ctx.rule.attr, "args", [])

    def added(flag):
        return [flag] if len([arg for arg in argv if arg == flag]) > len([arg for arg in user_args if arg == flag]) else []

    return (
        added("--skipLibCheck") +
        user_args +
        (["--outDir", out_dir or "."] if added("--outDir") else []) +
        ["--rootDir", root_dir or "."] +
        added("--noEmit") +
        added("--emitDeclarationOnly") +
        (["--declaration", "false"] if added("--declaration") else [])
    )

def _config_version(ctx):
    """5 if the project's `tsc` runs on TypeScript 5 or older. Reading the names of its runfiles builds nothing."""
    compilers = [tsc[DefaultInfo].default_runfiles for tsc in targets_in(ctx, "tsc")]
    paths = [file.path for runfiles in compilers if runfiles for file in runfiles.files.to_list()]
    majors = [path.partition(_STORE_ENTRY)[2].partition(".")[0] for path in paths if _STORE_ENTRY in path]

    # 0.0.0 is the version of a package that was linked by hand.
    return 5 if majors and all([major.isdigit() and 0 < int(major) and int(major) <= 5 for major in majors]) else None

def describe_rules_ts(target, ctx):
    """Describes a ts_project, or a helper target of its macro.

    Args:
      target: the target.
      ctx: the aspect's context.

    Returns:
      A description, or None for another kind of rule.
    """
    wrapped = _wrapped_projects(target, ctx) if ctx.rule.kind == "js_library" else []
    if wrapped:
        return description(stands_for = [info.types for info in wrapped], plain_files = NO_FILES, only_gathers = True)
    if ctx.rule.kind != "ts_project":
        is_helper = ctx.rule.kind != "filegroup" and _is_transpiler(target, ctx)
        return (describe_generator(target, ctx, may_be_listed = False) or description()) if is_helper else None

    root_dir, out_dir, declaration_dir = [getattr(ctx.rule.attr, name, "") for name in ["root_dir", "out_dir", "declaration_dir"]]
    root = package_path(target.label, root_dir)
    sources = read_sources(targets_in(ctx, "srcs"), recompiles = True)
    assets = [file for file in getattr(ctx.rule.files, "assets", []) if not is_readable(file)]
    return description(
        srcs = sources.files + assets if sources.files else [],
        implied = sources.libraries,
        stands_for = sources.libraries + ([] if sources.files else types_of(targets_in(ctx, "deps"))),
        plain_files = NO_FILES,
        listed_as = _wrapper_of(target, ctx),
        extends = targets_in(ctx, "extends"),
        compiler_args = _compiler_args(target, ctx, root, package_path(target.label, out_dir)),
        config_version = _config_version(ctx),
        output = struct(root = root, out = package_path(target.label, declaration_dir or out_dir)),
    )
