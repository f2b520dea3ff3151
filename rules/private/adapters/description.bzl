"""What an adapter says of a target."""

visibility("//rules/...")

# For `plain_files`: listed in `srcs`, the target brings its types, and none of its outputs is built.
NO_FILES = depset()

def description(
        *,
        srcs = [],
        is_checkable = True,
        is_library = True,
        is_recheck = False,
        implied = [],
        stands_for = [],
        plain_files = None,
        label = None,
        listed_as = None,
        only_gathers = False,
        extends = [],
        compiler_args = [],
        config_version = None,
        output = None,
        carries_javascript = False,
        shares_manifests = True,
        package_json = None,
        build_file = None,
        config = None,
        installed = None):
    """Describes a target. `deps`, `tsconfig` and `tags` mean the same on every rule, so unit.bzl reads those.

    Args:
      srcs: the Files that go into its cache. With none it has no cache.
      is_checkable: False if the sources are only passed on.
      is_library: whether the fixer may add it to `deps`.
      is_recheck: whether its sources are meant to be in other targets too.
      implied: the types that its sources may import, though `deps` does not list them.
      stands_for: the types that a dependent may import as if they were the target's own.
      plain_files: as in TsCheckInfo.
      label: the name that messages give it, if not its own.
      listed_as: the label for dependents to list, if not its own.
      only_gathers: whether the rule compiles nothing, so that its sources may be meant for a bundler alone.
      extends: more targets that its tsconfig may extend.
      compiler_args: flags for `tsc`, which win over the tsconfig.
      config_version: the major version of TypeScript whose defaults its tsconfig has, unless the aspect names one.
      output: struct(root, out) of workspace paths: dependents import what is below the one from below the other.
      carries_javascript: whether its JavaScript is checked only under a tsconfig's `checkJs`.
      shares_manifests: whether a package.json in `srcs` reaches every target above.
      package_json: the File that lets dependents import it by name.
      build_file: its BUILD file.
      config: as in TsCheckInfo.
      installed: as in TsCheckInfo.

    Returns:
      A struct of the arguments.
    """
    return struct(
        srcs = srcs,
        is_checkable = is_checkable,
        is_library = is_library,
        is_recheck = is_recheck,
        implied = implied,
        stands_for = stands_for,
        plain_files = plain_files,
        label = label,
        listed_as = listed_as,
        only_gathers = only_gathers,
        extends = extends,
        compiler_args = compiler_args,
        config_version = config_version,
        output = output,
        carries_javascript = carries_javascript,
        shares_manifests = shares_manifests,
        package_json = package_json,
        build_file = build_file,
        config = config,
        installed = installed,
    )
