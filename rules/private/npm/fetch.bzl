"""Fetches a tarball with the user's npm, so that their registry, proxy and credentials apply."""

load(":hashes.bzl", "hash_files", "strongest", "to_hex")
load(":npm_cache.bzl", "cached_by_npm")

visibility("//rules/...")

TARBALL = "package.tgz"

NO_NPM = "Cannot fetch {}: there is no `npm` on the PATH. Install Node.js with npm, or pass --repo_env=PATH=... to Bazel."

# Without `force`, npm refuses to run in a project whose `devEngines` names another package manager or Node.
_SETTINGS = {"force": "true", "ignore_scripts": "true", "update_notifier": "false"}

def _file_url(path):
    url = str(path)
    for character, escape in [("%", "%25"), (" ", "%20"), ("#", "%23"), ("?", "%3F")]:
        url = url.replace(character, escape)
    return "file://" + url

def copy_verified(rctx, path, integrity):
    """Copies a file to TARBALL, and into Bazel's repository cache.

    Args:
      rctx: the repository's context.
      path: the file.
      integrity: the hash that it must have, or "".

    Returns:
      Whether it had the hash.
    """
    if rctx.download(_file_url(path), TARBALL, integrity = strongest(integrity), allow_fail = True).success:
        return True

    # --repository_disable_download and --experimental_remote_downloader also keep Bazel from reading a local file.
    if rctx.execute(["cp", path, TARBALL]).return_code != 0:
        return False
    algorithm, _, base64 = strongest(integrity).partition("-")
    return not integrity or hash_files(rctx, algorithm, [TARBALL]) == [to_hex(base64)]

def take_from_caches(rctx, integrity):
    """Writes TARBALL from Bazel's cache or from npm's.

    Args:
      rctx: the repository's context.
      integrity: the tarball's hash, or "".

    Returns:
      Whether one of them had it.
    """
    if integrity and rctx.download([], TARBALL, integrity = strongest(integrity), allow_fail = True).success:
        return True
    cached = cached_by_npm(rctx, strongest(integrity))
    return cached != None and copy_verified(rctx, cached, integrity)

def run_npm(rctx, arguments, project, settings = {}):
    return rctx.execute(
        [rctx.which("npm"), "--loglevel=error"] + arguments,
        environment = {"npm_config_" + name: value for name, value in (_SETTINGS | settings).items()} | {"COREPACK_ENABLE_STRICT": "0"},
        working_directory = str(project),
    )

def _require_npm(rctx, spec):
    npm = rctx.which("npm")
    if not npm:
        fail(NO_NPM.format(spec))

    # Older versions run the `prepare` script of a git dependency in spite of --ignore-scripts.
    if spec.startswith("git") and "://" in spec and int(rctx.execute([npm, "--version"]).stdout.partition(".")[0]) < 11:
        fail("Cannot fetch {} without running its scripts. Use npm 11 or later for git dependencies.".format(spec))

def fetch_tarball(rctx, specs, integrity, project, settings = {}):
    """Writes TARBALL, from Bazel's cache, from npm's, or through `npm pack`.

    Args:
      rctx: the repository's context.
      specs: ways to name the package to npm, tried in order.
      integrity: the hash that the tarball must have, or "".
      project: the folder whose .npmrc applies.
      settings: further settings of npm.
    """
    if take_from_caches(rctx, integrity):
        return

    problems = []
    for spec in specs:
        _require_npm(rctx, spec)
        rctx.report_progress("Fetching {} through npm".format(spec))
        rctx.delete("packed")
        rctx.file("packed/.keep")

        # Under `allow-remote=none`, npm 11 installs a package from the registry, yet refuses to pack it.
        for_registry = {} if ":" in spec else {"allow_remote": "all"}
        result = run_npm(rctx, ["pack", "--dry-run=false", "--pack-destination", rctx.path("packed"), "--", spec], project, for_registry | settings)
        tarballs = [file for file in rctx.path("packed").readdir(watch = "no") if file.basename.endswith(".tgz")]
        if result.return_code != 0 or not tarballs:
            problems.append("`npm pack {}` failed. Check the version, and npm's registry and credentials.\n{}".format(spec, result.stderr))
        elif copy_verified(rctx, tarballs[0], integrity):
            rctx.delete("packed")
            return
        else:
            problems.append("{} does not have the pinned integrity {}. Check npm's registry; if the package was meant to change, pin it again.".format(spec, integrity))
    fail("\n".join(problems))
