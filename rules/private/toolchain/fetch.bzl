"""Fetches the tarball of a tool with the user's npm, so that their registry, proxy and credentials apply."""

load("//rules/private:fetching.bzl", "file_url", "npm_cache_of")
load(":hashes.bzl", "hash_of", "to_hex")

visibility("private")

NO_NPM = "Cannot fetch {}: there is no `npm` on the PATH. Install Node.js with npm, or pass --repo_env=PATH=... to Bazel."

_SETTINGS = {
    # Under `allow-remote=none`, npm 11 installs a package from the registry, yet refuses to pack it.
    "allow_remote": "all",
    # Without it, npm refuses to run in a project whose `devEngines` names another package manager or Node.
    "force": "true",
    "ignore_scripts": "true",
    "update_notifier": "false",
}

def _run_npm(rctx, arguments):
    flags = ["--{}={}".format(name.replace("_", "-"), value) for name, value in _SETTINGS.items()]

    def run(age):
        return rctx.execute(
            [rctx.which("npm"), "--loglevel=error", age] + flags + arguments,
            environment = {"COREPACK_ENABLE_STRICT": "0"},
            working_directory = str(rctx.workspace_root),
        )

    # A limit on age is for choosing versions, and these are chosen. Some releases of npm 11 refuse to mix its two forms.
    result = run("--before=9999-01-01")
    return run("--min-release-age=0") if result.return_code != 0 and "min-release-age" in result.stderr else result

def _copy_verified(rctx, path, output, integrity):
    """Copies a file, also into Bazel's repository cache. Returns whether it had the hash, which may be ""."""
    if rctx.download(file_url(path), output, integrity = integrity, allow_fail = True).success:
        return True

    # --repository_disable_download and --experimental_remote_downloader also keep Bazel from reading a local file.
    if rctx.execute(["cp", path, output]).return_code != 0:
        return False
    algorithm, _, base64 = integrity.partition("-")
    return not integrity or hash_of(rctx, algorithm, output) == to_hex(base64)

def take_from_caches(rctx, output, integrity):
    """Writes a tarball from Bazel's cache or from npm's, whose layout is not documented and so only a guess.

    Args:
      rctx: the repository's context.
      output: the file to write.
      integrity: the tarball's hash, or "".

    Returns:
      Whether one of them had it.
    """
    if not integrity:
        return False
    if rctx.download([], output, integrity = integrity, allow_fail = True).success:
        return True
    algorithm, _, base64 = integrity.partition("-")
    digest = to_hex(base64)
    cached = rctx.path("/".join([npm_cache_of(rctx), "_cacache/content-v2", algorithm, digest[:2], digest[2:4], digest[4:]]))
    return cached.exists and _copy_verified(rctx, cached, output, integrity)

def fetch_together(rctx, packages):
    """Has one npm put many packages into its cache. That only saves time: fetch_tarball gets or reports what it misses.

    Args:
      rctx: the repository's context.
      packages: by `name@version`, the integrity.
    """
    missing = [spec for spec, integrity in packages.items() if not take_from_caches(rctx, "probe", integrity)]
    rctx.delete("probe")
    if len(missing) > 1 and rctx.which("npm"):
        rctx.report_progress("Fetching {} packages through npm".format(len(missing)))
        _run_npm(rctx, ["--fetch-retries=0", "cache", "add", "--"] + missing)

def fetch_tarball(rctx, spec, output, integrity):
    """Writes a tarball, from a cache or through `npm pack`.

    Args:
      rctx: the repository's context.
      spec: the package, as `name@version`.
      output: the file to write.
      integrity: the hash that the tarball must have, or "".
    """
    if take_from_caches(rctx, output, integrity):
        return
    if not rctx.which("npm"):
        fail(NO_NPM.format(spec))
    rctx.report_progress("Fetching {} through npm".format(spec))
    rctx.file("packed/.keep")
    result = _run_npm(rctx, ["pack", "--dry-run=false", "--pack-destination", rctx.path("packed"), "--", spec])
    tarballs = [file for file in rctx.path("packed").readdir(watch = "no") if file.basename.endswith(".tgz")]
    if result.return_code != 0 or not tarballs:
        fail("`npm pack {}` failed. Check the version, and npm's registry and credentials.\n{}".format(spec, result.stderr))
    if not _copy_verified(rctx, tarballs[0], output, integrity):
        fail("{} does not have the pinned integrity {}. Check npm's registry; if the package was meant to change, pin it again.".format(spec, integrity))
    rctx.delete("packed")
