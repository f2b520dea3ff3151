"""Looks for a tarball in npm's own cache, which saves starting npm: about a second for each package."""

visibility("private")

_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

def to_hex(base64):
    """Spells a hash of an integrity as `sha512sum` does.

    Args:
      base64: the hash, without the name of its algorithm.

    Returns:
      The hexadecimal digits.
    """
    text = base64.rstrip("=")
    number = 1  # Keeps the leading zeros.
    for character in text.elems():
        number = number * 64 + max(_BASE64.find(character), 0)
    padding_bits = len(text) * 6 % 8
    return ("%x" % (number >> padding_bits))[1:]

def cached_by_npm(rctx, integrity):
    """Only a guess: callers verify the file, and ask npm if there is none.

    Args:
      rctx: the repository's context.
      integrity: one hash, such as `sha512-...`.

    Returns:
      The path, or None.
    """
    environment = rctx.os.environ
    cache = environment.get("npm_config_cache") or environment.get("NPM_CONFIG_CACHE") or environment.get("HOME", "") + "/.npm"
    algorithm, _, base64 = integrity.partition("-")
    if algorithm != "sha512" or not cache.startswith("/"):
        return None
    digest = to_hex(base64)
    path = rctx.path("/".join([cache, "_cacache/content-v2", algorithm, digest[:2], digest[2:4], digest[4:]]))
    return path if path.exists else None
