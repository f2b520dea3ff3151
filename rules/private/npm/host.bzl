"""The machine that runs Bazel, in npm's words."""

visibility("//rules/...")

def host_of(rctx):
    return {
        "cpu": {"aarch64": "arm64", "amd64": "x64", "x86_64": "x64"}.get(rctx.os.arch, rctx.os.arch),
        "libc": "musl" if rctx.path("/etc/alpine-release").exists else "glibc",
        "os": "darwin" if rctx.os.name.startswith("mac") else rctx.os.name,
    }
