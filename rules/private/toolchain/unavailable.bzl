"""Stands for a tool that cannot be had. It fails the builds that run the tool, and not those that only analyse it."""

# Generated repositories load this file.
visibility("public")

UnavailableInfo = provider(doc = "Marks a tool that cannot be had.", fields = [])

def _unavailable_impl(ctx):
    file = ctx.actions.declare_file(ctx.label.name + ".unavailable")
    ctx.actions.run_shell(
        command = 'echo "$1" >&2; exit 1',
        arguments = [ctx.attr.message],
        outputs = [file],
        mnemonic = "TsUnavailable",
        progress_message = "Looking for the tools of rules_tscheck",
        execution_requirements = {"no-remote": "1"},
        toolchain = None,
    )
    return [DefaultInfo(files = depset([file])), UnavailableInfo()]

unavailable = rule(
    implementation = _unavailable_impl,
    doc = "A file whose action prints a message and fails.",
    attrs = {"message": attr.string(doc = "The cause and the remedy.", mandatory = True)},
)
