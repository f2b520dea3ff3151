"""The repositories of npm.packages. Bazel fetches only those that a build needs.

    @npm//zod  ->  the npm_needs of zod  ->  the npm_files of zod, and of each package that its types lead to

Only the hub reads the whole lock. The others depend on their own part of it, so an edit elsewhere leaves them alone.
"""

load("//rules/private:fetching.bzl", "file_url", "npm_cache_of", "repository_result")
load(":program.bzl", "RULES", "run_program")

visibility("private")

# Labels would make a repository depend on the whole of each lock.
_LOCKS = attr.string_list(doc = "The labels of the locks.", mandatory = True)

_HUB = attr.string(doc = "The name given to npm.packages.", mandatory = True)

def _npm_hub_impl(rctx):
    run_program(rctx, "hub", rctx.attr.locks, hub = rctx.attr.hub, host = rctx.attr.host, serving = rctx.attr.serving)
    rctx.file("BUILD.bazel")
    return repository_result(rctx)

npm_hub = repository_rule(
    implementation = _npm_hub_impl,
    doc = "Has a target `//NAME` for each importable package of the locks, and their installed trees.",
    attrs = {
        "host": attr.string_dict(doc = "The `os`, `cpu` and `libc` that optional packages must suit."),
        "hub": _HUB,
        "locks": _LOCKS,
        "serving": attr.string_list(doc = "Those of `locks` that also serve code which is not below them."),
    },
)

def _file_in(rctx, repository, file):
    """Fetches another repository of the extension."""
    prefix = rctx.name[:max(rctx.name.rfind("+"), rctx.name.rfind("~")) + 1]
    return rctx.path(Label("@@{}{}//:{}".format(prefix, repository, file)))

def _take_from_bazels_cache(rctx, pin, integrity):
    rctx.download([], "probed/" + pin, integrity = integrity, allow_fail = True)

_MOST_RUNS = 100000

def _npm_needs_impl(rctx):
    hub = str(_file_in(rctx, rctx.attr.hub, "BUILD.bazel").dirname)
    known = struct(opened = {}, probed = {})
    for _ in range(_MOST_RUNS):
        rctx.file("known.json", json.encode(known))
        answer = run_program(rctx, "needs", rctx.attr.locks, hub = hub, name = rctx.attr.package)
        if not answer["left"]:
            rctx.delete("known.json")
            rctx.delete("probed")
            return repository_result(rctx, answer["isPinned"])
        rctx.report_progress("{}: {} of {} packages".format(rctx.attr.package, answer["found"] - answer["left"], answer["found"]))
        for pin, integrity in answer["probe"].items():
            _take_from_bazels_cache(rctx, pin, integrity)
        known.probed.update(answer["probe"])
        for repository in answer["open"]:
            known.opened[repository] = json.decode(rctx.read(_file_in(rctx, repository, "outline.json"), watch = "yes"))
    fail("The packages that {} needs have no end. Report this to rules_tscheck.".format(rctx.attr.package))

npm_needs = repository_rule(
    implementation = _npm_needs_impl,
    doc = "Finds the packages that the types of one name lead to, and downloads them together.",
    attrs = {"hub": _HUB, "locks": _LOCKS, "package": attr.string(mandatory = True)},
)

_PACK = """load({rules}, "npm_pack")

npm_pack(
    name = "pack",
    package = {spec},
    tarball = "package.tgz",
    keep_javascript = {is_folder},
    visibility = ["//visibility:public"],
)
"""

def _take_from_store(rctx, output):
    """Takes the pinned tarball from Bazel's repository cache, or from the store into that cache."""
    stored = rctx.path("{}/_tscheck/{}.tgz".format(npm_cache_of(rctx), rctx.attr.pin))
    urls = [file_url(stored)] if stored.exists else []
    return bool(urls or rctx.attr.integrity) and rctx.download(urls, output, integrity = rctx.attr.integrity, allow_fail = True).success

def _npm_files_impl(rctx):
    answer = {"isFolder": False, "isPinned": True}
    if not rctx.attr.is_stored or not _take_from_store(rctx, "package.tgz"):
        if rctx.attr.integrity:
            _take_from_bazels_cache(rctx, rctx.attr.pin, rctx.attr.integrity)
        answer = run_program(rctx, "package", [rctx.attr.lock], origin = rctx.attr.origin)
        if rctx.attr.integrity:
            _take_from_store(rctx, "probed/original")
        rctx.delete("probed")
    rctx.file("BUILD.bazel", _PACK.format(rules = repr(RULES), spec = repr(rctx.attr.spec), is_folder = answer["isFolder"]))
    return repository_result(rctx, answer["isPinned"])

npm_files = repository_rule(
    implementation = _npm_files_impl,
    doc = "The files of one package: from a registry, a URL, git, or a tarball or folder in the workspace.",
    attrs = {
        "integrity": attr.string(doc = "The hash of its tarball, if the lock has one that Bazel can use."),
        "is_stored": attr.bool(doc = "Whether the tarball in the store is all there is to it."),
        "lock": attr.string(doc = "The label of its lock.", mandatory = True),
        "origin": attr.string(doc = "An Origin of tools/packages/origin.ts, in JSON.", mandatory = True),
        "pin": attr.string(doc = "The name of its tarball in the store."),
        "spec": attr.string(doc = "Its name and version, for messages.", mandatory = True),
    },
)

def _npm_index_impl(rctx):
    rctx.file("index.json", rctx.attr.content)
    rctx.file("BUILD.bazel", 'exports_files(["index.json"])\n')
    return repository_result(rctx)

npm_index = repository_rule(
    implementation = _npm_index_impl,
    doc = "Lists the root module's npm packages, for the fixer.",
    attrs = {"content": attr.string(mandatory = True)},
)
