"""Finds a dep's label as the BUILD file has it, before aliases are followed."""

visibility("//rules/...")

WrittenLabelsInfo = provider(
    doc = "Present where `deps` lists an alias.",
    fields = {"aliases": "dict of Label to Label: for the actual target, the alias"},
)

def written_label(dep):
    """Reads the label that names a dependency.

    Args:
      dep: a Target to which no aspect was applied.

    Returns:
      Label.
    """

    # Target.label looks through an alias; only the printed form keeps it.
    text = str(dep)
    prefix = "<alias target "
    if not text.startswith(prefix):
        return dep.label
    label = text[len(prefix):].rpartition(" of ")[0]
    return Label(label if label.startswith("@@") else "@@" + label.lstrip("@"))

def _written_labels_impl(_target, ctx):
    deps = getattr(ctx.rule.attr, "deps", None)
    if type(deps) != "list":
        return []
    labels = [(dep.label, written_label(dep)) for dep in deps if type(dep) == "Target"]
    aliases = {actual: written for actual, written in labels if actual != written}
    return [WrittenLabelsInfo(aliases = aliases)] if aliases else []

written_labels_aspect = aspect(
    implementation = _written_labels_impl,
    doc = "Follows no attribute, because a dep that an aspect has visited no longer prints as an alias.",
    apply_to_generating_rules = True,
)
