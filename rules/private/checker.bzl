"""Runs one verb of the checker as an action."""

load("//rules/private/toolchain:node_program.bzl", "NodeProgramInfo")
load("//rules/private/toolchain:toolchain.bzl", "toolchain_attrs", "tools_for_actions")

visibility("//rules/...")

CHECKER_ATTRS = toolchain_attrs("exec") | {
    "_checker": attr.label(default = Label("//tools/checker"), cfg = "exec", providers = [NodeProgramInfo]),
}

# These start no compiler. With workers of their own, findings are printed while long checks hold all the others.
_INSTANT = ["TsBaseline", "TsVerdict"]

def checker_args(ctx, verb):
    """Starts a request. Add every value as `--name=value`: a line that starts with `@` names another flag file.

    Args:
      ctx: the context of a rule or aspect.
      verb: what the checker is to do.

    Returns:
      Args.
    """
    args = ctx.actions.args()
    args.use_param_file("@%s", use_always = True)
    args.set_param_file_format("multiline")
    args.add(verb)
    return args

def _is_test(ctx):
    return hasattr(ctx.attr, "shard_count") or ctx.rule.kind.endswith("_test")

def run_checker(ctx, args, **action):
    """Registers the action. All verbs have the same tools, so those with one key share workers.

    Args:
      ctx: the context of a rule or aspect that has CHECKER_ATTRS.
      args: the result of checker_args.
      **action: inputs, outputs, mnemonic and the like.
    """

    # A test that another target names is analysed twice, and Bazel shares no action that has such a list.
    if "unused_inputs_list" in action and _is_test(ctx):
        action.pop("unused_inputs_list")
    toolchain, requirements = tools_for_actions(ctx)
    checker = ctx.attr._checker[NodeProgramInfo]
    startup = ctx.actions.args().add(checker.main).add(toolchain.compiler)
    ctx.actions.run(
        executable = toolchain.node,
        arguments = [startup, args],
        tools = depset(transitive = [checker.files, toolchain.files]),
        execution_requirements = requirements | {
            "requires-worker-protocol": "json",
            "supports-path-mapping": "1",
            "supports-workers": "1",
            "worker-key-mnemonic": "TsVerdict" if action["mnemonic"] in _INSTANT else "TsCheck",
        },
        toolchain = None,
        **action
    )
