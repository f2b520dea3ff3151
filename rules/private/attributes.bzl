"""Reads the attributes of any rule."""

load(":providers.bzl", "TsCheckInfo")

visibility("//rules/...")

def targets_in(ctx, *attributes):
    """Lists the targets of some attributes, whatever their type, and whether or not the rule has them.

    Args:
      ctx: the aspect's context.
      *attributes: the attributes' names.

    Returns:
      list of Target.
    """
    values = []
    for attribute in attributes:
        value = getattr(ctx.rule.attr, attribute, None)
        if type(value) == "dict":
            values += value.keys() + value.values()
        elif type(value) == "list":
            values += value
        elif value:
            values.append(value)
    return [value for value in values if type(value) == "Target"]

def infos_of(targets):
    return [target[TsCheckInfo] for target in targets if TsCheckInfo in target and target[TsCheckInfo].groups]

def types_of(targets):
    return [info.types for info in infos_of(targets)]

def first_file(ctx, attribute):
    files = getattr(ctx.rule.files, attribute, [])
    return files[0] if files else None

def output_group(target, name):
    groups = target[OutputGroupInfo] if OutputGroupInfo in target else {}
    return groups[name].to_list() if name in groups else []

def outputs_of(target, ctx):
    """What a rule builds, less the results of running a test, which only one of its configurations has."""
    roots = [ctx.bin_dir.path, ctx.genfiles_dir.path]
    return [file for action in target.actions for file in action.outputs.to_list() if file.root.path in roots]

def macro_call(target, ctx):
    """The name by which a BUILD file knows a target: that of the outermost macro's call. No label need hold it."""
    return getattr(ctx.rule.attr, "generator_name", "") or target.label.name

def package_path(label, below = ""):
    """The workspace path of a label's package, or of something below it."""
    return "/".join([part for part in [label.workspace_root, label.package, below] if part])
