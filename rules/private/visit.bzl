"""What the aspect does at each target."""

load("//rules/private/adapters:adapters.bzl", "describe")
load(":actions.bzl", "check", "declare", "describe_interface", "give_verdict")
load(":attributes.bzl", "infos_of", "macro_call", "targets_in")
load(":baseline.bzl", "name_baseline")
load(":file_kinds.bzl", "is_json")
load(":opt_out.bzl", "is_opted_out", "tags_of")
load(":providers.bzl", "NO_TYPES", "TsCheckInfo", "merge_types", "without")
load(":survey.bzl", "survey")
load(":unit.bzl", "make_unit")

visibility("//rules/...")

FOLLOWED_ATTRIBUTES = ["data", "deps", "entry_point", "exports", "extends", "runtime_deps", "src", "srcs", "tsconfig", "types"]

# Those that start with `tscheck_` serve the commands in //tools alone.
_GROUPS = ["check", "check_report", "_validation", "tscheck_fix_gaps", "tscheck_fix_sketches", "tscheck_fix_surveys", "tscheck_found"]

# Shared by all the targets that have nothing to do with TypeScript.
_NOTHING = TsCheckInfo(
    config = None,
    groups = {},
    installed = None,
    nearest = depset(),
    plain_files = None,
    reports = depset(),
    subject = None,
    types = NO_TYPES,
)

def _is_selected(ctx, settings):
    kinds = settings.kinds
    return kinds == None or ctx.rule.kind in kinds or (ctx.rule.kind == "ts_check_plugin" and "ts_library" in kinds)

def _is_checked(target, ctx, settings):
    tags = tags_of(ctx)
    return (
        _is_selected(ctx, settings) and
        not target.label.repo_name and
        not is_opted_out(target, ctx, settings) and
        (not settings.opt_in_tags or any([tag in tags for tag in settings.opt_in_tags]))
    )

def _stem(target, ctx):
    aspect_id = ctx.aspect_ids[-1]
    if aspect_id.endswith("//rules/private:aspect.bzl%check_aspect"):
        # As a folder, the part before a slash may be another rule's output.
        return ("_tscheck/" if "/" in target.label.name else "") + target.label.name

    # Two aspects in one build must not write the same file.
    return "_tscheck/{}_{}/{}".format(aspect_id.rpartition("%")[2], abs(hash(aspect_id)), target.label.name)

def _types_with(cache, declarations, surveyed, unit, description):
    json = [src for src in unit.srcs if is_json(src)]
    return merge_types(
        [without(unit.types, "provides", "declarations_for_config")] + description.stands_for + [struct(declarations_for_config = unit.declarations)],
        config = unit.config_key,
        caches = [cache],
        declarations = [declarations],
        json = json,
        manifests = [file for file in json if description.shares_manifests and file.basename == "package.json"],
        provides = [cache.short_path],
        surveys = [surveyed],
    )

def _fronts(target, ctx):
    """A macro may hide the target that has the sources behind another, which is then the one for dependents to list."""
    call = macro_call(target, ctx)
    inner = [info for info in infos_of(targets_in(ctx, "srcs")) if info.subject and info.subject.unit.call == call and info.subject.unit.label.package == target.label.package]
    return [(id, target.label) for info in inner if info.subject.unit.label.name != call for id in info.types.provides.to_list()]

def _output_groups(target, groups):
    """Bazel refuses a group that both a rule and an aspect have, but for validations. So ours then go there."""
    taken = [group for group in ["check", "check_report"] if OutputGroupInfo in target and group in target[OutputGroupInfo]]
    validations = depset(transitive = [groups[group] for group in ["_validation"] + taken])
    return OutputGroupInfo(**{group: files for group, files in (groups | {"_validation": validations}).items() if files and group not in taken})

def visit(target, ctx, settings):
    """Registers a target's actions, and passes on the results of those below it.

    Args:
      target: the target.
      ctx: the aspect's context.
      settings: the aspect's settings.

    Returns:
      The aspect's providers.
    """
    below = infos_of(targets_in(ctx, *FOLLOWED_ATTRIBUTES))
    description = describe(target, ctx, settings)
    if not (below or description.srcs or description.stands_for or description.config or description.installed or description.plain_files != None):
        return [_NOTHING]

    nearest = depset(transitive = [info.nearest for info in below])
    own = {group: [] for group in _GROUPS}
    reports = []
    result = None
    subject = None
    surveyed = None

    if description.srcs:
        unit = make_unit(target, ctx, description, settings)
        stem = _stem(target, ctx)
        if description.is_checkable and _is_checked(target, ctx, settings):
            result = check(ctx, unit, stem)
            cache = result.cache
            reports = [result.json]
            own["check"] = [cache, give_verdict(ctx, result, stem)]
            own["check_report"] = [result.json, result.sarif]
            own["tscheck_found"] = result.found
            own["tscheck_fix_gaps"] = [result.json, result.gaps]
        else:
            cache = describe_interface(ctx, unit, stem)

            # The baseline may hold entries from when the target was checked.
            own["tscheck_found"] = [name_baseline(ctx, unit.baseline, stem)] if unit.baseline else []
        surveyed, sketch = survey(ctx, unit, stem, nearest, bool(reports), description.is_library)
        own["tscheck_fix_sketches"] = [sketch]
        own["tscheck_fix_surveys"] = [] if result else [sketch]
        if description.is_library:
            nearest = depset([unit.listed_as])
        if description.is_checkable:
            subject = struct(unit = unit, result = result)
        types = _types_with(cache, declare(ctx, unit, stem, cache, bool(result)), surveyed, unit, description)
    else:
        fronts = _fronts(target, ctx) if description.only_gathers else []
        types = merge_types(description.stands_for, **({"fronts": fronts} if fronts else {}))

    # Bazel gathers no output group from dependencies, so each target passes them on.
    groups = {group: depset(own[group], transitive = [info.groups[group] for info in below]) for group in _GROUPS}

    # The inputs of these are built for the check in any case.
    if result:
        groups["tscheck_fix_surveys"] = depset(transitive = [groups["tscheck_fix_surveys"], types.surveys])

    # A filegroup cannot see an aspect's output groups. Building it builds validations, though.
    if ctx.rule.kind == "filegroup" and ctx.rule.attr.output_group in ["check", "check_report"]:
        groups["_validation"] = depset(transitive = [groups["_validation"], groups[ctx.rule.attr.output_group]])

    return [
        TsCheckInfo(
            config = description.config,
            groups = groups,
            installed = description.installed,
            nearest = nearest,
            plain_files = description.plain_files,
            reports = depset(reports, transitive = [info.reports for info in below]),
            subject = subject,
            types = types,
        ),
        _output_groups(target, groups | {"tscheck_fix_own_survey": depset([surveyed] if surveyed else [])}),
    ]
