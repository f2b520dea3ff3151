"""The `npm` module extension."""

load("//rules/private:fetching.bzl", "host_of")
load(":program.bzl", "run_program")
load(":repositories.bzl", "npm_files", "npm_hub", "npm_index", "npm_needs")

visibility("//rules/...")

def _npm_impl(mctx):
    # Modules that choose the same name share one hub. Their packages still sit beside their own locks.
    hubs = {}
    for_fixer = []
    for module in mctx.modules:
        for tag in module.tags.packages:
            hub = hubs.setdefault(tag.name, struct(locks = [], needs = {}, packages = {}, serving = []))
            lock = str(tag.lock)

            # A lock offers its packages to code that is not below it. At the top of a dependency, they would compete with the user's.
            if module.is_root or tag.lock.package:
                hub.serving.append(lock)
            if lock in hub.locks:
                continue
            hub.locks.append(lock)
            declared = run_program(mctx, "declare", [lock], hub = tag.name)
            hub.packages.update({name: attributes | {"lock": lock} for name, attributes in declared["packages"].items()})
            for package, name in declared["needs"].items():
                hub.needs.setdefault(name, struct(package = package, locks = [])).locks.append(lock)
            if module.is_root:
                for_fixer += declared["forFixer"]

    for hub_name, hub in hubs.items():
        npm_hub(name = hub_name, hub = hub_name, locks = hub.locks, serving = hub.serving, host = host_of(mctx))
        for name, needs in hub.needs.items():
            npm_needs(name = name, hub = hub_name, package = needs.package, locks = needs.locks)
        for name, attributes in hub.packages.items():
            npm_files(name = name, **attributes)
    npm_index(name = "tscheck_npm_index", content = "[{}]".format(",".join(for_fixer)))
    return mctx.extension_metadata(reproducible = True)

npm = module_extension(
    implementation = _npm_impl,
    doc = """Makes the packages of a lock available as deps, such as `@npm//zod`.

```starlark
npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")
npm.packages(name = "npm", lock = "//:package-lock.json")
use_repo(npm, "npm")
```
""",
    tag_classes = {
        "packages": tag_class(attrs = {
            "lock": attr.label(doc = "A package-lock.json, pnpm-lock.yaml, yarn.lock or bun.lock.", mandatory = True),
            "name": attr.string(doc = "The name of the repository.", default = "npm"),
        }),
    },
)
