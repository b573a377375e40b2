"""Vectors and matrices: put together from their lists, and multiplied out into single entries."""

from math import prod

from grader.answers.refusal import MAX_ROWS, Unreadable
from grader.answers.tree import Call, Grid, Node, Number, Power, Product, Sum, walk

Rows = tuple[tuple[Node, ...], ...]


def has_grid(node: Node) -> bool:
    return any(isinstance(part, Grid) for part in walk(node))


def assembled(rows: list[list[Node]]) -> Grid:
    """Build a vector from a list of values, or a matrix from a list of its rows or columns."""
    cells = [cell for row in rows for cell in row]
    side_by_side = False
    if any(map(has_grid, cells)):
        inner = [_multiplied_out(cell) for cell in cells]
        if min(len(rows), len(rows[0])) > 1 or any(len(_shape(part)) > 1 for part in inner):
            raise Unreadable("Lists are nested too deeply for a matrix. Type it as in [1, 2; 3, 4].")
        side_by_side = len(rows) == 1 and all(len(part) > 1 for part in inner)
        rows = [list(_flat(part)) for part in inner]
    lengths = sorted({len(row) for row in rows})
    if len(lengths) > 1:
        raise Unreadable(
            f"The rows are of different lengths ({lengths[0]} and {lengths[-1]} entries). "
            "Put commas between entries and semicolons between rows, as in [1, 2; 3, 4]."
        )
    return Grid(tuple(zip(*rows, strict=True)) if side_by_side else tuple(map(tuple, rows)))


def transposed(node: Node) -> Node:
    if not has_grid(node):
        raise Unreadable("Only a vector or a matrix can be transposed. Leave out the apostrophe or the T.")
    return Grid(tuple(zip(*_multiplied_out(node), strict=True)))


def diagonal(node: Node) -> Grid:
    rows = _multiplied_out(node)
    entries = _flat(rows)
    if len(_shape(rows)) != 1 or len(entries) > MAX_ROWS:
        raise Unreadable(f"diag takes a list of 2 to {MAX_ROWS} values. Type it as in diag(1, 2, 3).")
    places = range(len(entries))
    return Grid(tuple(tuple(entries[i] if i == j else Number(0.0) for j in places) for i in places))


def entry_formulas(node: Node, shape: tuple[int, ...]) -> tuple[Node, ...]:
    """The formula of each entry, in row order. An answer of another shape is refused."""
    rows = _multiplied_out(node)
    found = _shape(rows)
    if found != shape and (found or set(shape) != {1}):
        example = ("43.7", "[1, -2]", "[1, 2; 3, 4]")[len(shape)]
        raise Unreadable(
            f"This is {_described(found)}, but the part asks for {_described(shape)}. "
            f"Type it in the style of {example}."
        )
    return _flat(rows)


def table_formulas(node: Node, shape: tuple[int, ...]) -> tuple[Node, ...]:
    """As `entry_formulas`. A table that is not square may be transposed, and any may be one list, row after row."""
    rows = _multiplied_out(node)
    found = _shape(rows)
    if found in (shape, (prod(shape),)):
        return _flat(rows)
    if found == shape[::-1]:
        return _flat(tuple(zip(*rows, strict=True)))
    typed = f"has {found[0]} rows and {found[1]} columns" if len(found) == 2 else f"is {_described(found)}"
    raise Unreadable(f"This {typed}. Type every cell, row by row, with 0 for one that you have not worked out.")


def _flat(rows: Rows) -> tuple[Node, ...]:
    return tuple(entry for row in rows for entry in row)


def _shape(rows: Rows) -> tuple[int, ...]:
    return tuple(size for size in (len(rows), len(rows[0])) if size > 1)


def _described(shape: tuple[int, ...]) -> str:
    if len(shape) == 2:
        return f"a {shape[0]} by {shape[1]} matrix"
    return f"a list of {shape[0]} values" if shape else "one value"


def _multiplied_out(node: Node) -> Rows:
    match node:
        case Grid(rows):
            return rows
        case Sum(terms):
            return _added([(sign, _multiplied_out(term)) for sign, term in terms], node)
        case Product(factors):
            return _scaled([(sign, _multiplied_out(factor)) for sign, factor in factors], node)
        case Power() | Call() if has_grid(node):
            raise Unreadable("A list stands in a power or a function. Work it out and type the entries.")
    return ((node,),)


def _added(terms: list[tuple[str, Rows]], whole: Node) -> Rows:
    shapes = {_shape(rows) for _, rows in terms}
    if shapes == {()}:
        return ((whole,),)
    if len(shapes) > 1:
        raise Unreadable("Things of different sizes are added. Work out the sum and type its entries.")
    signs = [sign for sign, _ in terms]
    sums = (
        Sum(tuple(zip(signs, entries, strict=True)))
        for entries in zip(*(_flat(rows) for _, rows in terms), strict=True)
    )
    return tuple(tuple(next(sums) for _ in row) for row in terms[0][1])


def _scaled(factors: list[tuple[str, Rows]], whole: Node) -> Rows:
    arrays = [(sign, rows) for sign, rows in factors if _shape(rows)]
    if not arrays:
        return ((whole,),)
    if len(arrays) > 1 or arrays[0][0] == "/":
        raise Unreadable("A product or inverse of matrices is not worked out for you. Type its entries.")
    scale = tuple((sign, rows[0][0]) for sign, rows in factors if not _shape(rows))
    return tuple(tuple(Product((("*", entry), *scale)) for entry in row) for row in arrays[0][1])
