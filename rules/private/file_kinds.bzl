"""Tells files apart by their names."""

visibility("//rules/...")

_TYPESCRIPT = ["ts", "tsx", "mts", "cts"]
_JAVASCRIPT = ["js", "jsx", "mjs", "cjs"]

def is_typescript(file):
    return not file.is_directory and file.extension in _TYPESCRIPT

def is_declaration(file):
    return is_typescript(file) and ".d." in file.basename and (file.extension == "ts" or file.basename.endswith((".d.mts", ".d.cts")))

def is_implementation(file):
    return is_typescript(file) and not is_declaration(file)

def is_javascript(file):
    return not file.is_directory and file.extension in _JAVASCRIPT

def is_json(file):
    return not file.is_directory and file.extension == "json"

def is_code(file):
    return file.is_directory or is_typescript(file) or is_javascript(file)

def is_readable(file):
    return is_code(file) or is_json(file)
