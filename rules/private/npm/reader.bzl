"""Runs tools/locks, which knows the locks and the patches of pnpm, Yarn and Bun."""

load(":locations.bzl", "path_in_repository", "shown_path")

visibility("private")

# By the end of the lock's name.
_MANAGERS = {".yaml": "pnpm", ".yml": "pnpm", "bun.lock": "bun", "yarn.lock": "yarn"}

def needs_reader(lock):
    return lock.name.endswith(tuple(_MANAGERS))

def install_command(lock):
    return ([manager for ending, manager in _MANAGERS.items() if lock.name.endswith(ending)] or ["npm"])[0] + " install"

def run_reader(ctx, lock, verb, *arguments):
    """Runs the program in a lock's folder, watches all that it read there, and fails with the problem that it reports.

    Args:
      ctx: the context of a module extension or repository rule.
      lock: the lock's label.
      verb: `read` or `patch`.
      *arguments: those of the verb.

    Returns:
      The program's answer.
    """
    program = ctx.path(Label("@tscheck_lock_reader//:program.json"))
    node = json.decode(ctx.read(program, watch = "yes"))["node"]
    folder = ctx.path(lock).dirname
    result = ctx.execute(
        [node, program.dirname.get_child("main.js"), verb, folder, shown_path(lock).rpartition("/")[0]] + list(arguments),
        environment = {"NODE_OPTIONS": ""},
    )
    answer = json.decode(result.stdout, default = None) if result.return_code == 0 else None
    if not answer:
        fail("The reader of {} stopped on {}. If the lock is sound, report this to rules_tscheck.\n{}".format(shown_path(lock), node, result.stderr))
    for file in answer["files"]:
        if path_in_repository(lock, file) != None:
            ctx.watch(folder.get_child(file))
    for name in answer["folders"]:
        if path_in_repository(lock, name) != None:
            listed = folder.get_child(name) if name else folder
            ctx.watch(listed)
            if listed.is_dir:
                listed.readdir(watch = "yes")
    if "problem" in answer:
        fail(answer["problem"])
    return answer
