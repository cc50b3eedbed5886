"""Looks Java classes and members up in the published stubs of the Android API."""

import ast
import re
from functools import cache
from importlib import metadata

_PRIMITIVES = {"Z": "boolean", "B": "byte", "I": "int", "J": "long", "F": "float", "D": "double"}
_PLAIN = {"Z": "bool", "I": "int", "J": "int", "F": "float", "V": "None", "Ljava/lang/String;": "str"}
_ONE_TYPE = r"\[*(?:L[^;]+;|\w)"


@cache
def _package(name):
    root, *rest = name.split(".")
    path = metadata.distribution("chaquopy-stubs-android").locate_file(f"{root}-stubs")
    path = path.joinpath(*rest, "__init__.pyi")
    return ast.parse(path.read_text()) if path.exists() else None


def find_class(name):
    """`name` is such as `android.os.Build$VERSION`. None if there is no such class."""
    package, _, classes = name.rpartition(".")
    node = _package(package)
    for part in classes.split("$"):
        inner = [each for each in getattr(node, "body", []) if isinstance(each, ast.ClassDef)]
        node = next((each for each in inner if each.name == part), None)
    return node


def _qualified(spelt, package):
    parts = spelt.split("[")[0].split(".")
    packages = [part for part in parts if part[0].islower()]
    return f"{'.'.join(packages) or package}.{'$'.join(parts[len(packages) :])}"


def lineage(name):
    """The class and all that it extends or implements."""
    node, package = find_class(name), name.rpartition(".")[0]
    if node is None:
        return []
    return [name] + [each for base in node.bases for each in lineage(_qualified(ast.unparse(base), package))]


def _is_type(annotation, descriptor, package, *, parameter):
    """The stubs spell a parameter as a union that names the Java type, and a result as a Python type."""
    spellings = set(ast.unparse(annotation).removesuffix(" | None").split(" | "))
    if descriptor.startswith("["):
        element = descriptor[1:]
        if element in _PRIMITIVES:
            return f"java.chaquopy.JavaArrayJ{_PRIMITIVES[element].title()}" in spellings
        inner = getattr(annotation, "slice", None)
        return inner is not None and _is_type(inner, element, package, parameter=True)
    if descriptor in _PRIMITIVES and parameter:
        return f"java.j{_PRIMITIVES[descriptor]}" in spellings
    if descriptor in _PLAIN and not parameter:
        return spellings == {_PLAIN[descriptor]}
    classes = {_qualified(each, package) for each in spellings if re.search("[A-Z]", each)}
    return descriptor[1:-1].replace("/", ".") in classes


def _is_member(node, name, descriptor, static, package):
    if isinstance(node, ast.AnnAssign) and node.target.id == name and "(" not in descriptor:
        is_static = ast.unparse(node.annotation).startswith("typing.ClassVar")
        annotation = node.annotation.slice if is_static else node.annotation
        return is_static == static and _is_type(annotation, descriptor, package, parameter=False)
    if isinstance(node, ast.FunctionDef) and node.name == name and "(" in descriptor:
        is_static = "staticmethod" in map(ast.unparse, node.decorator_list)
        declared = (node.args.posonlyargs + node.args.args)[0 if is_static else 1 :]
        taken, result = descriptor[1:].split(")")
        given = re.findall(_ONE_TYPE, taken)
        return (
            is_static == static
            and len(declared) == len(given)
            and all(
                _is_type(each.annotation, kind, package, parameter=True)
                for each, kind in zip(declared, given, strict=True)
            )
            and _is_type(node.returns, result, package, parameter=False)
        )
    return False


def has_member(class_name, name, descriptor, static=False):
    """`descriptor` is JNI's, and a constructor is named `__init__`."""
    owners = lineage(class_name)[: 1 if name == "__init__" else None]
    return any(
        _is_member(node, name, descriptor, static, owner.rpartition(".")[0])
        for owner in owners
        for node in find_class(owner).body
    )


def method_names(class_name):
    return {node.name for node in find_class(class_name).body if isinstance(node, ast.FunctionDef)}
