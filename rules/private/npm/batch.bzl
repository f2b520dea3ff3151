"""Has one npm process download many packages, since starting npm costs ten times what a download does.

A hub's BUILD file loads its batch, so that runs before the repositories of the packages. They then find their tarballs in
npm's cache. A batch only saves time: whatever it misses, a package's repository fetches or reports.
"""

load(":fetch.bzl", "run_npm")
load(":graph.bzl", "readable")
load(":hashes.bzl", "strongest")
load(":npm_cache.bzl", "cached_by_npm", "hashes_known_to_npm")

visibility("//rules/...")

# npm holds the metadata of all the packages of a call in memory.
_MOST_IN_A_CALL = 100

def download_together(rctx, packages, project):
    """Puts into npm's cache the tarballs that neither it nor Bazel's has.

    Args:
      rctx: the repository's context.
      packages: by `name@version`, the integrity or "".
      project: the folder whose .npmrc applies.
    """
    missing = [
        spec
        for spec, integrity in packages.items()
        if not cached_by_npm(rctx, strongest(integrity)) and
           not (integrity and rctx.download([], "probe", integrity = strongest(integrity), allow_fail = True).success)
    ]
    rctx.delete("probe")
    if len(missing) < 2 or not rctx.which("npm"):
        return
    rctx.report_progress("Fetching {} packages through npm".format(len(missing)))
    for start in range(0, len(missing), _MOST_IN_A_CALL):
        run_npm(rctx, ["cache", "add", "--"] + missing[start:start + _MOST_IN_A_CALL], project, {"allow_remote": "all", "fetch_retries": "0"})

def batch_name(hub, name):
    return "{}__batch_{}_{}".format(hub, readable(name), abs(hash(name)))

def registries_name(hub, lock):
    return "{}__registries_{}".format(hub, abs(hash(str(lock))))

def read_registries(rctx, label):
    return json.decode(rctx.read(rctx.path(label), watch = "no"))

def _npm_batch_impl(rctx):
    registries = {lock: label for label, lock in rctx.attr.registries.items()}
    for lock, packages in json.decode(rctx.read(rctx.path(rctx.attr.wanted), watch = "yes")).items():
        unhashed = [spec for spec, integrity in packages.items() if "sha512-" not in integrity]
        known = hashes_known_to_npm(rctx, unhashed, read_registries(rctx, registries[lock])) if unhashed else {}
        download_together(rctx, packages | known, rctx.path(Label(lock)).dirname)
    rctx.file("BUILD.bazel")
    rctx.file("done.bzl", "DONE = True\n")

npm_batch = repository_rule(
    implementation = _npm_batch_impl,
    doc = "Downloads all that one of a hub's names needs.",
    attrs = {
        "registries": attr.label_keyed_string_dict(doc = "The file of each npm_registries, with its lock."),
        "wanted": attr.label(doc = "JSON: by lock, then by `name@version`, the integrity.", mandatory = True),
    },
)

def _npm_registries_impl(rctx):
    project = rctx.path(rctx.attr.lock).dirname
    rctx.watch(project.get_child(".npmrc"))
    for variable in ["NPM_CONFIG_REGISTRY", "npm_config_registry"]:
        rctx.getenv(variable)
    answer = run_npm(rctx, ["config", "list", "--json"], project).stdout if rctx.which("npm") else ""
    settings = json.decode(answer, default = None) or {}

    # An address with a password in it is not written down.
    registries = {key: "" if "@" in str(value) else str(value) for key, value in settings.items() if key.rpartition(":")[2] == "registry"}
    rctx.file("registries.json", json.encode(registries))
    rctx.file("BUILD.bazel")

npm_registries = repository_rule(
    implementation = _npm_registries_impl,
    doc = "Asks npm once which registries apply in a lock's folder.",
    attrs = {"lock": attr.label(mandatory = True)},
)
