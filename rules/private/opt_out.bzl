"""The ways to leave a target out of the check."""

visibility("//rules/...")

_LabelsInfo = provider(doc = "The value of //rules:no_check.", fields = {"labels": "dict of Label"})

def _labels_flag_impl(ctx):
    for label in ctx.build_setting_value:
        if not label.startswith("//") or label.endswith("..."):
            fail("--@rules_tscheck//rules:no_check={} does not name one target of your repository. Write //PACKAGE:NAME.".format(label))
    return [_LabelsInfo(labels = {Label("@@" + label): None for label in ctx.build_setting_value})]

labels_flag = rule(
    implementation = _labels_flag_impl,
    doc = "A flag that names one target, and may be repeated.",
    build_setting = config.string_list(flag = True, repeatable = True),
)

OPT_OUT_ATTRS = {"_no_check": attr.label(default = Label("//rules:no_check"))}

def tags_of(ctx):
    """Bazel puts a tag that starts with `no-` on the rule's own actions. Spelt `ts-no-`, it stays off them."""
    tags = ctx.rule.attr.tags
    return tags + [tag.removeprefix("ts-") for tag in tags if tag.startswith("ts-no-")]

def harmless_spelling(target, tag):
    """Two rules may copy one source to the output tree only by equal actions, which a tag on one would end."""
    copies = any([action.mnemonic == "CopyFile" for action in target.actions])
    return "ts-" + tag if copies and tag.startswith("no-") else tag

def is_opted_out(target, ctx, settings):
    tags = tags_of(ctx)
    return any([tag in tags for tag in settings.opt_out_tags]) or target.label in ctx.attr._no_check[_LabelsInfo].labels
