"""A C++ header as its users need it: the declarations and their comments, without the implementation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser

# The bytes from one offset up to another, and what takes their place.
Edit = tuple[int, int, bytes]

TYPES = ("class_specifier", "struct_specifier", "enum_specifier")


@dataclass(frozen=True)
class Outline:
    introduction: str  # the comment at the top, without its slashes
    names: list[str]  # declared directly in a namespace
    code: str


def text(node: Node | None) -> str:
    return bytes(node.text or b"").decode() if node else ""


def removal(node: Node) -> Edit:
    """It takes the comment above along."""
    first = node
    while (above := first.prev_sibling) and above.type == "comment":
        is_trailing = above.prev_sibling and above.prev_sibling.end_point.row == above.start_point.row
        if is_trailing or above.end_point.row != first.start_point.row - 1:
            break
        first = above
    return first.start_byte, node.end_byte, b""


def is_detail(node: Node) -> bool:
    return node.type == "namespace_definition" and text(node.child_by_field_name("name")).endswith("detail")


def sections(members: Node) -> Iterator[tuple[str, list[Node]]]:
    """Each access specifier of a class, with the nodes from it up to the next."""
    access = "private" if members.parent and members.parent.type == "class_specifier" else "public"
    nodes: list[Node] = []
    for member in members.children[1:-1]:
        if member.type == "access_specifier":
            yield access, nodes
            access, nodes = text(member), []
        nodes.append(member)
    yield access, nodes


def edits(node: Node) -> Iterator[Edit]:
    """In the order of the source."""
    if node.type == "preproc_include" or is_detail(node):
        yield removal(node)
    elif node.type == "function_definition":
        # A definition of one line says more than its declaration, in the same room.
        parts = [part for part in node.children if part.type in ("field_initializer_list", "compound_statement")]
        if parts and node.start_point.row != node.end_point.row and (signature := parts[0].prev_sibling):
            yield signature.end_byte, node.end_byte, b";"
    elif node.type == "field_declaration_list":
        for access, members in sections(node):
            is_only_destructor = access == "protected" and all("~" in text(member) for member in members[2:])
            if members and (access == "private" or is_only_destructor):
                yield members[0].start_byte, members[-1].end_byte, b""
            else:
                for member in members:
                    yield from edits(member)
    else:
        for child in node.children:
            yield from edits(child)


def declared_name(node: Node) -> str:
    while inner := node.child_by_field_name("declarator") or (
        node.named_children[0] if node.type == "reference_declarator" else None
    ):
        node = inner
    return text(node) if node.type == "identifier" else ""


def names(node: Node) -> Iterator[str]:
    if node.type in TYPES or node.type == "alias_declaration":
        name = node.child_by_field_name("name")
        if name and name.type == "type_identifier" and (node.type not in TYPES or node.child_by_field_name("body")):
            yield text(name)
    elif node.type in ("function_definition", "declaration"):
        if name_text := declared_name(node):
            yield name_text
    elif node.type != "template_parameter_list" and not is_detail(node):
        for child in node.named_children:
            yield from names(child)


def outline(header: str) -> Outline:
    top, _, rest = header.rpartition("#pragma once\n")
    source = rest.encode()
    tree = Parser(Language(tree_sitter_cpp.language())).parse(source)
    for start, end, replacement in reversed(list(edits(tree.root_node))):
        source = source[:start] + replacement + source[end:]

    code = re.sub(r"(?m)[ \t]+$", "", source.decode())
    # What is left of an #include that was fenced against warnings.
    code = re.sub(r"(?ms)(^//[^\n]*\n)*^#pragma GCC diagnostic push.*?^#pragma GCC diagnostic pop$", "", code)
    code = re.sub(r"\n+( *\};)", r"\n\1", re.sub(r"\n{3,}", "\n\n", code))
    introduction = re.sub(r"(?m)^// ?", "", top)
    return Outline(introduction.strip(), list(dict.fromkeys(names(tree.root_node))), code.strip())
