"""What the aspect does at each target."""

load(":actions.bzl", "check", "describe_interface", "give_verdict")
load(":providers.bzl", "NpmPackagesInfo", "TsCheckInfo", "TsLibraryInfo", "merge_npm")
load(":unit.bzl", "make_unit", "sources_of", "targets_in")

visibility("//rules/...")

FOLLOWED_ATTRIBUTES = ["data", "deps", "exports", "runtime_deps", "src", "srcs"]

# The last two serve //tools/fix alone.
_GROUPS = ["check", "check_report", "_validation", "tscheck_fix_gaps", "tscheck_fix_owners"]

def _infos(ctx, attributes):
    return [dep[TsCheckInfo] for attribute in attributes for dep in targets_in(ctx, attribute) if TsCheckInfo in dep]

def _is_selected(ctx, settings):
    return ctx.rule.kind in settings.kinds or (ctx.rule.kind == "ts_check_plugin" and "ts_library" in settings.kinds)

def _is_checked(target, ctx, settings):
    tags = ctx.rule.attr.tags
    return (
        _is_selected(ctx, settings) and
        not target.label.repo_name and
        not any([tag in tags for tag in settings.opt_out_tags]) and
        (not settings.opt_in_tags or any([tag in tags for tag in settings.opt_in_tags]))
    )

def _stem(target, ctx):
    aspect_id = ctx.aspect_ids[-1]
    if aspect_id.endswith("//rules/private:aspect.bzl%check_aspect"):
        return target.label.name

    # Two aspects in one build must not write the same file.
    return "_tscheck/{}_{}/{}".format(aspect_id.rpartition("%")[2], abs(hash(aspect_id)), target.label.name)

def _describe_node(target, ctx, stem, cache, below):
    """Writes the target's place in the graph, for the fixer."""
    node = ctx.actions.declare_file(stem + ".tsnode")
    args = ctx.actions.args().set_param_file_format("multiline")
    args.add(target.label).add(cache.basename).add("testonly" if ctx.rule.attr.testonly else "")
    ctx.actions.write(node, args.add_all(below))
    return node

def visit(target, ctx, settings):
    """Registers a target's actions, and passes on the results of those below it.

    Args:
      target: the target.
      ctx: the aspect's context.
      settings: the aspect's settings.

    Returns:
      The aspect's providers.
    """
    below = _infos(ctx, FOLLOWED_ATTRIBUTES)
    nearest = depset(transitive = [info.nearest for info in below])
    own = {group: [] for group in _GROUPS}
    reports = []
    subject = None

    if (_is_selected(ctx, settings) or TsLibraryInfo in target) and sources_of(target, ctx):
        unit = make_unit(target, ctx, settings)
        stem = _stem(target, ctx)
        if _is_checked(target, ctx, settings):
            result = check(ctx, unit, stem)
            cache = result.cache
            reports = [result.json]
            own["check"] = [cache, give_verdict(ctx, result, stem)]
            own["check_report"] = [result.json, result.sarif]
            own["tscheck_fix_gaps"] = [result.json, result.gaps]
        else:
            cache = describe_interface(ctx, unit, stem)
        own["tscheck_fix_owners"] = [cache, _describe_node(target, ctx, stem, cache, nearest)]
        subject = struct(unit = unit, report = reports[0] if reports else None)
        nearest = depset([target.label])
        caches = depset([cache], transitive = [unit.caches])
        npm = NpmPackagesInfo(packages = unit.packages, packs = unit.packs, provides = depset([cache.short_path]))
    else:
        # A target without sources of its own stands for its deps.
        passed_on = _infos(ctx, ["srcs" if ctx.rule.kind == "filegroup" else "deps"])
        caches = depset(transitive = [info.caches for info in passed_on])
        npm = target[NpmPackagesInfo] if NpmPackagesInfo in target else merge_npm(passed_on)

    # Bazel gathers no output group from dependencies, so each target passes them on.
    groups = {group: depset(own[group], transitive = [info.groups[group] for info in below]) for group in _GROUPS}

    # A filegroup cannot see an aspect's output groups. Building it builds validations, though.
    if ctx.rule.kind == "filegroup" and ctx.rule.attr.output_group in ["check", "check_report"]:
        groups["_validation"] = depset(transitive = [groups["_validation"], groups[ctx.rule.attr.output_group]])

    return [
        TsCheckInfo(
            caches = caches,
            groups = groups,
            nearest = nearest,
            packages = npm.packages,
            packs = npm.packs,
            provides = npm.provides,
            reports = depset(reports, transitive = [info.reports for info in below]),
            subject = subject,
        ),
        OutputGroupInfo(**{group: files for group, files in groups.items() if files}),
    ]
