"""Rules that stand for a tsconfig: this module's ts_config, that of rules_ts, and the rule behind a dict `tsconfig`."""

load("//rules/private:attributes.bzl", "first_file", "targets_in")
load("//rules/private:unit.bzl", "config_chain")
load(":description.bzl", "NO_FILES", "description")

visibility("//rules/...")

def describe_tsconfig(target, ctx):
    """Gathers the chain from attributes, since rules_ts's provider cannot be read without loading rules_ts.

    Args:
      target: the target.
      ctx: the aspect's context.

    Returns:
      A description, or None for another kind of rule.
    """
    if not ("ts_config" in ctx.rule.kind or "tsconfig" in ctx.rule.kind) or hasattr(ctx.rule.attr, "srcs"):
        return None
    chain = config_chain(targets_in(ctx, "src", "deps", "extends"))

    # Messages should name the source, not its copy. Any other rule's tsconfig is its output.
    file = first_file(ctx, "src") if ctx.rule.kind == "ts_config" else None
    files = chain.files if file else depset(transitive = [target[DefaultInfo].files, chain.files])
    return description(config = struct(file = file, files = files), stands_for = [chain.types], plain_files = NO_FILES)
