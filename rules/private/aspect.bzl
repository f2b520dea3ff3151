"""The factory that configures the aspect, and the two ready-made aspects."""

load(":checker.bzl", "CHECKER_ATTRS")
load(":opt_out.bzl", "OPT_OUT_ATTRS")
load(":providers.bzl", "TsCheckPluginInfo")
load(":visit.bzl", "FOLLOWED_ATTRIBUTES", "visit")
load(":written_labels.bzl", "written_labels_aspect")

visibility("//rules/...")

_LEVELS = ["error", "warn", "off"]

# TypeScript 6 has the defaults of 7.
_CONFIG_VERSIONS = [None, 5, 6, 7]

_CHECK_NOTHING = struct(config_version = None, kinds = (), opt_in_tags = (), opt_out_tags = (), require_annotations = False, strict_deps = "off", unused_deps = "off")

def _config_aspect_impl(target, ctx):
    return visit(target, ctx, _CHECK_NOTHING)

_config_aspect = aspect(
    implementation = _config_aspect_impl,
    doc = "Gathers what an aspect's own tsconfig extends. No aspect can be applied to its own attributes.",
    attr_aspects = FOLLOWED_ATTRIBUTES,
    apply_to_generating_rules = True,
    attrs = CHECKER_ATTRS,
)

def _user_label(argument, label):
    # A string would be read in this repository, not in the caller's.
    if type(label) == "Label":
        return label
    if type(label) == "string" and label.startswith("//"):
        return Label("@@" + label)
    if type(label) == "string" and label.startswith(("@@", "@//", "@rules_tscheck//")):
        return Label("@" + label if label.startswith("@//") else label)
    fail("ts_check_aspect: {0} = {1} cannot be resolved from here. Write Label({1}).".format(argument, repr(label)))

def ts_check_aspect(
        *,
        tsconfig = None,
        opt_in_tags = [],
        opt_out_tags = ["no-check"],
        strict_deps = "error",
        unused_deps = "off",
        require_annotations = False,
        plugins = [],
        kinds = None,
        config_version = None,
        baseline = None):
    """Makes an aspect with your own settings. Call it in a .bzl file, and name the result in `--aspects`.

    ```starlark
    check = ts_check_aspect(tsconfig = "//:tsconfig.json", unused_deps = "warn")
    ```

    Args:
      tsconfig: a file or ts_config, for targets that name none.
      opt_in_tags: if not empty, only targets with one of these tags are checked.
      opt_out_tags: targets with one of these tags are not checked. Wins over `opt_in_tags`.
      strict_deps: "error", "warn" or "off", for an import from outside the direct deps.
      unused_deps: "error", "warn" or "off", for a dep that nothing imports.
      require_annotations: whether exports need explicit types.
      plugins: ts_check_plugin targets to run on each checked target.
      kinds: check only rules of these kinds. By default, any that has `deps` and TypeScript in `srcs`.
      config_version: 5 if the tsconfigs are written for TypeScript 5, so that what they leave out takes its defaults.
        By default, a ts_project goes by the version that it compiles with.
      baseline: a JSON file of findings that do not fail the build. //tools/baseline writes it.

    Returns:
      The aspect.
    """
    for argument, level in {"strict_deps": strict_deps, "unused_deps": unused_deps}.items():
        if level not in _LEVELS:
            fail("ts_check_aspect: {} = {} is not a level. Use one of {}.".format(argument, repr(level), _LEVELS))
    for argument, value in {"kinds": [] if kinds == None else kinds, "opt_in_tags": opt_in_tags, "opt_out_tags": opt_out_tags, "plugins": plugins}.items():
        if type(value) not in ["list", "tuple"]:
            fail("ts_check_aspect: {0} = {1} is not a list. Write [{1}].".format(argument, repr(value)))
    if config_version not in _CONFIG_VERSIONS:
        fail("ts_check_aspect: config_version = {} is not a major version of TypeScript. Write 5, or leave it out.".format(repr(config_version)))

    settings = struct(
        config_version = config_version,
        kinds = None if kinds == None else tuple(kinds),
        opt_in_tags = tuple(opt_in_tags),
        opt_out_tags = tuple(opt_out_tags),
        require_annotations = require_annotations,
        strict_deps = strict_deps,
        unused_deps = unused_deps,
    )

    baseline_attrs = {"_baseline": attr.label(default = _user_label("baseline", baseline), allow_single_file = True)} if baseline else {}

    def implementation(target, ctx):
        return visit(target, ctx, settings)

    return aspect(
        implementation = implementation,
        doc = "Type-checks each TypeScript target, and everything below it, when the `check` output group is built.",
        attr_aspects = FOLLOWED_ATTRIBUTES,
        apply_to_generating_rules = True,
        requires = [written_labels_aspect],
        attrs = CHECKER_ATTRS | OPT_OUT_ATTRS | baseline_attrs | {
            "_plugins": attr.label_list(default = [_user_label("plugins", plugin) for plugin in plugins], providers = [TsCheckPluginInfo]),
            "_tsconfig": attr.label_list(
                default = [_user_label("tsconfig", tsconfig)] if tsconfig else [],
                allow_files = True,
                aspects = [_config_aspect],
            ),
        },
    )

check_aspect = ts_check_aspect()

opt_in_check_aspect = ts_check_aspect(opt_in_tags = ["check"])
