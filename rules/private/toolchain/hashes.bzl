"""The hash of an `integrity`, which Starlark cannot compute."""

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

def hash_of(rctx, algorithm, file):
    """The hexadecimal hash of a file, from the machine's own program, or None if it cannot be had."""
    command = [algorithm + "sum"] if rctx.which(algorithm + "sum") else ["shasum", "-a", algorithm.removeprefix("sha")]
    result = rctx.execute(command + [file])
    return result.stdout.partition(" ")[0] if result.return_code == 0 else None
