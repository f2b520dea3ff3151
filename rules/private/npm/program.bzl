"""Runs tools/packages, which reads locks and fetches what they list."""

load("//rules/private:fetching.bzl", "host_of", "npm_cache_of")

visibility("private")

RULES = str(Label(":rules.bzl"))

def _lock_place(ctx, label):
    lock = Label(label)
    folders = [part for part in lock.package.split("/") + lock.name.split("/")[:-1] if part]

    # To take the path of a label is to depend on its file. A repository that only needs the folder avoids that if it can.
    is_in_workspace = not lock.repo_name and hasattr(ctx, "workspace_root")
    return {
        "depth": len(folders),
        "folder": str(ctx.workspace_root.get_child(*folders) if is_in_workspace else ctx.path(lock).dirname),
        "label": label,
        "name": lock.name.rpartition("/")[2],
        "root": "/".join((["external", lock.repo_name] if lock.repo_name else []) + folders),
    }

def _find_node(ctx, program):
    """The toolchain's Node. Where that is a rule's output, or does not run here, as on Alpine, it is the one that runs npm."""
    if program["node"] == "pinned":
        return ctx.path(Label("@tscheck_node_{os}-{cpu}//:BUILD.bazel".format(**host_of(ctx)))).dirname.get_child("package/bin/node")
    return program["node"] or ctx.which("node") or "node"

def run_program(ctx, verb, locks, **fields):
    """Runs the program in the context's folder, watches all that it read, and fails with the problem that it reports.

    Args:
      ctx: the context of a module extension or repository rule.
      verb: what it is to do.
      locks: the labels of the locks that it is about, as text.
      **fields: the rest of the verb's request.

    Returns:
      The program's answer.
    """
    path = ctx.path(Label("@tscheck_package_program//:program.json"))
    program = json.decode(ctx.read(path, watch = "yes"))
    node = _find_node(ctx, program)
    request = fields | {
        "locks": [_lock_place(ctx, lock) for lock in locks],
        "rules": RULES,
        "store": {"cache": npm_cache_of(ctx), "version": program["version"]},
        "verb": verb,
    }
    result = ctx.execute([node, path.dirname.get_child("packages/main.js"), json.encode(request)], environment = {"NODE_OPTIONS": ""}, timeout = 3600)
    if result.return_code != 0:
        fail("npm.packages stopped on {}, with {}. If that is sound, report this to rules_tscheck.\n{}".format(", ".join(locks), node, result.stderr))

    answer = json.decode(ctx.read("answer.json", watch = "no"))
    ctx.file("answer.json", "")
    for file in answer["watched"]["files"]:
        ctx.watch(file)
    for folder in [ctx.path(name) for name in answer["watched"]["folders"]]:
        ctx.watch(folder)
        if folder.is_dir:
            folder.readdir(watch = "yes")
    if "problem" in answer:
        fail(answer["problem"])
    return answer
