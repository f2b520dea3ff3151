"""The hashes of a lock's `integrity`, which Starlark cannot compute."""

visibility("private")

_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

def strongest(integrity):
    hashes = integrity.split(" ")
    return ([hash for hash in hashes if hash.startswith("sha512-")] or hashes)[0]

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

def hash_files(rctx, algorithm, files):
    """Hashes files with the machine's own program.

    Args:
      rctx: the repository's context.
      algorithm: such as `sha512`.
      files: plain names in the repository.

    Returns:
      The hexadecimal hash of each, or an empty list if they cannot be had.
    """
    if algorithm not in ["sha1", "sha256", "sha384", "sha512"] or not files:
        return []
    command = [algorithm + "sum"] if rctx.which(algorithm + "sum") else ["shasum", "-a", algorithm.removeprefix("sha")]
    result = rctx.execute(command + files)
    return [line.partition(" ")[0] for line in result.stdout.splitlines()] if result.return_code == 0 else []
