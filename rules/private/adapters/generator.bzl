"""Rules that write declarations. These are passed on, and not checked."""

load("//rules/private:attributes.bzl", "output_group", "outputs_of", "targets_in", "types_of")
load("//rules/private:file_kinds.bzl", "is_declaration", "is_implementation", "is_readable")
load(":description.bzl", "description")

visibility("//rules/...")

def _declarations_among(files):
    types = [file for file in files if file.is_directory or is_declaration(file)]
    return types + [file for file in files if file.basename == "package.json"] if types else []

def describe_generator(target, ctx, libraries = [], may_be_listed = True):
    """Finds a rule's declarations. No provider of another rule set can be read, so its outputs tell.

    Args:
      target: the target.
      ctx: the aspect's context.
      libraries: the types of the libraries in its `srcs`.
      may_be_listed: False if the fixer must not add it to `deps`.

    Returns:
      A description, or None if it has no declarations.
    """
    has_deps = hasattr(ctx.rule.attr, "deps")
    named = [file for file in output_group(target, "types") if is_readable(file)]

    # With deps, the default outputs may be those of everything below.
    outputs = outputs_of(target, ctx) or ([] if has_deps else target[DefaultInfo].files.to_list())
    declarations = named or _declarations_among(outputs)
    if not declarations:
        return None

    # What a genrule writes belongs to the target that lists it in `srcs`.
    is_library = bool(named) or (has_deps and any([is_declaration(file) for file in declarations]))
    return description(
        srcs = declarations,
        is_checkable = False,
        is_library = is_library and may_be_listed,
        implied = libraries,
        stands_for = types_of(targets_in(ctx, "deps")),
        plain_files = depset([file for file in outputs if is_implementation(file)]) if is_library else None,
        carries_javascript = True,
    )
