"""What the repository rules of both extensions share."""

visibility("//rules/...")

def host_of(rctx):
    """The machine that runs Bazel, in npm's words."""
    return {
        "cpu": {"aarch64": "arm64", "amd64": "x64", "x86_64": "x64"}.get(rctx.os.arch, rctx.os.arch),
        "libc": "musl" if rctx.path("/etc/alpine-release").exists else "glibc",
        "os": "darwin" if rctx.os.name.startswith("mac") else rctx.os.name,
    }

def repository_result(rctx, is_reproducible = True):
    """What a repository rule returns. From Bazel 8.3 on, output bases share a repository that is reproducible."""
    return rctx.repo_metadata(reproducible = is_reproducible) if hasattr(rctx, "repo_metadata") else None

def file_url(path):
    url = str(path)
    for character, escape in [("%", "%25"), (" ", "%20"), ("#", "%23"), ("?", "%3F")]:
        url = url.replace(character, escape)
    return "file://" + url

def npm_cache_of(ctx):
    """The folder of npm's cache, or on a machine with no home folder, one in the output base."""
    cache = ctx.os.environ.get("npm_config_cache") or ctx.os.environ.get("NPM_CONFIG_CACHE") or "~/.npm"
    cache = ctx.os.environ["HOME"] + cache[1:] if cache.startswith("~/") and ctx.os.environ.get("HOME") else cache
    return cache if cache.startswith("/") else str(ctx.path("../.tscheck_npm_cache"))
