"""Prints what this Python's `ast.parse` says of its standard library, as lines of JSON.

    oracle.py files           [path, spans], with null for the spans of an invalid file
    oracle.py mutants COUNT   [source, is valid], for statements with one token changed
"""

import ast
import codecs
import collections
import io
import itertools
import json
import keyword
import pathlib
import random
import sys
import token
import tokenize
import warnings

NEW_TOKENS = [*keyword.kwlist, *keyword.softkwlist, *sorted(token.EXACT_TOKEN_TYPES)] + r"""
    x é 0 1 1.5 2j 0x 01 1_ 1e "s" b's' b'é' '\x4' r'\x' '\u12' f'{x}' f'{x!r:{y}}' f'{' f" " '''
    {{ }} \ # $ ? <>""".split() + ["\n", "\n ", "\\\n", "\t"]

KINDS = {ast.Call: "call", ast.BinOp: "operator", ast.BoolOp: "operator", ast.Compare: "operator"}


def parse(source):
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError):
        return None


def library():
    """Each file's path, its tree if it has one, and then its lines in UTF-8."""
    for path in sorted(pathlib.Path(ast.__file__).parent.rglob("*.py")):
        if path.is_file():
            source = path.read_bytes()
            tree = parse(source)
            if tree and not source.startswith(codecs.BOM_UTF8):
                encoding, _ = tokenize.detect_encoding(io.BytesIO(source).readline)
                source = source.decode(encoding).encode()
            yield path, tree, source.splitlines(keepends=True)


def spans(tree, lines):
    starts = [None, 0, *itertools.accumulate(map(len, lines))]
    if lines and lines[0].startswith(codecs.BOM_UTF8):
        starts[1] = len(codecs.BOM_UTF8)
    for node in ast.walk(tree):
        if kind := "statement" if isinstance(node, ast.stmt) else KINDS.get(type(node)):
            yield kind, starts[node.lineno] + node.col_offset, starts[node.end_lineno] + node.end_col_offset


def files():
    for path, tree, lines in library():
        yield str(path), tree and list(spans(tree, lines))


def mutants(count):
    # Each kind of statement is drawn as often as any other, or `match` would hardly ever be.
    by_kind = collections.defaultdict(list)
    for _, tree, lines in library():
        for node in ast.walk(tree) if tree else ():
            if isinstance(node, ast.stmt):
                first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
                if node.end_lineno - first < 40:
                    by_kind[type(node)].append(lines[first - 1 : node.end_lineno])
    kinds = list(by_kind.values())
    for seed in range(count):
        draw = random.Random(seed)
        while not parse(source := as_module(draw.choice(draw.choice(kinds)))):
            pass
        mutant = mutate(source, draw)
        yield mutant, bool(parse(mutant))


def as_module(lines):
    text = b"".join(lines).decode("utf-8-sig")
    return "if 1:\n" + text if text[0].isspace() else text


def mutate(source, draw):
    """`source` with one token removed, added, replaced, or swapped with the next."""
    starts = [None, 0, *itertools.accumulate(map(len, io.StringIO(source)))]
    tokens = [
        (starts[each.start[0]] + each.start[1], starts[each.end[0]] + each.end[1])
        for each in tokenize.generate_tokens(io.StringIO(source).readline)
        if each.string and each.type not in (token.COMMENT, token.NL)
    ]
    index = draw.randrange(4 if source.startswith("if 1:\n") else 0, len(tokens))
    (start, end), (next_start, next_end) = tokens[index], tokens[min(index + 1, len(tokens) - 1)]
    before, this, after = source[:start], source[start:end], source[end:]
    new = draw.choice([draw.choice(NEW_TOKENS), source[slice(*draw.choice(tokens))]])
    changes = [[], [new, this], [new], [source[next_start:next_end], source[end:next_start], this]]
    change = draw.randrange(4 if next_start > start else 3)
    # Without blanks, neighbours may run together, which tries the lexer too.
    blank = draw.choice(["", " ", " ", " "])
    lead = blank if before.rpartition("\n")[2].strip() else ""
    rest = source[next_end:] if change == 3 else after
    return before + lead + "".join(part + blank for part in changes[change]) + rest


assert sys.version_info[:2] == (3, 13), sys.version
warnings.simplefilter("ignore")
for row in {"files": files, "mutants": mutants}[sys.argv[1]](*map(int, sys.argv[2:])):
    print(json.dumps(row))
