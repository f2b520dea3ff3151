"""Looks for a tarball in npm's own cache, which saves starting npm: about a second for each package.

npm does not document the cache's layout, so each answer is only a guess. Callers verify the file, and ask npm if there is none.
"""

load(":hashes.bzl", "hash_files", "to_hex")

visibility("private")

def _in_cache(rctx, folder, digest):
    environment = rctx.os.environ
    cache = environment.get("npm_config_cache") or environment.get("NPM_CONFIG_CACHE") or environment.get("HOME", "") + "/.npm"
    if not cache.startswith("/"):
        return None
    path = rctx.path("/".join([cache, "_cacache", folder, digest[:2], digest[2:4], digest[4:]]))
    return path if path.exists else None

def cached_by_npm(rctx, integrity):
    """The path of the tarball that has a hash such as `sha512-...`, or None."""
    algorithm, _, base64 = integrity.partition("-")
    return _in_cache(rctx, "content-v2/sha512", to_hex(base64)) if algorithm == "sha512" else None

def _key_of(spec, registries):
    name, _, version = spec.rpartition("@")
    registry = registries.get(name.partition("/")[0] + ":registry") or registries.get("registry", "")
    return "make-fetch-happen:request-cache:{}/{}/-/{}-{}.tgz".format(registry.rstrip("/"), name, name.rpartition("/")[2], version)

def hashes_known_to_npm(rctx, specs, registries):
    """Asks npm's cache what it got from the user's registry. That finds a tarball whose sha512 the lock lacks.

    Args:
      rctx: the repository's context.
      specs: packages, as `name@version`.
      registries: npm's `registry` and `@scope:registry` settings.

    Returns:
      By spec, the integrity, for those that the cache has.
    """
    files = ["keys/{}".format(index) for index in range(len(specs))]
    for file, spec in zip(files, specs):
        rctx.file(file, _key_of(spec, registries))
    digests = hash_files(rctx, "sha256", files)
    rctx.delete("keys")

    known = {}
    for spec, digest in zip(specs, digests):
        index = _in_cache(rctx, "index-v5", digest)
        newest = json.decode(rctx.read(index, watch = "no").rpartition("\t")[2], default = None) if index else None
        if type(newest) == "dict" and type(newest.get("integrity")) == "string" and cached_by_npm(rctx, newest["integrity"]):
            known[spec] = newest["integrity"]
    return known
