"""Products, determinants, inverses and simultaneous equations, by hand."""

from benchmarks.fairness.students.student import Matrix, Number, Stuck, Student, Vector

INVERSE_MISTAKES = ("elementwise-inverse", "missing-determinant", "cofactor-sign", "adjugate-not-transposed")


def diagonal(entries: Vector) -> Matrix:
    return [[entry if i == j else 0.0 for j in range(len(entries))] for i, entry in enumerate(entries)]


def diagonal_of(matrix: Matrix) -> Vector:
    return [row[i] for i, row in enumerate(matrix)]


def identity(size: int) -> Matrix:
    return diagonal([1.0] * size)


def transposed(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def minor(matrix: Matrix, row: int, column: int) -> Matrix:
    return [line[:column] + line[column + 1 :] for i, line in enumerate(matrix) if i != row]


def apply(student: Student, matrix: Matrix, vector: Vector) -> Vector:
    return [student.dot(row, vector) for row in matrix]


def product(student: Student, left: Matrix, right: Matrix) -> Matrix:
    return [apply(student, transposed(right), row) for row in left]


def weighted(student: Student, left: Vector, matrix: Matrix, right: Vector) -> Number:
    return student.dot(left, apply(student, matrix, right))


def determinant(student: Student, matrix: Matrix) -> Number:
    """Along the first row."""
    if len(matrix) == 1:
        return matrix[0][0]
    return student.add_products(
        (-1) ** j * entry * determinant(student, minor(matrix, 0, j)) for j, entry in enumerate(matrix[0]) if entry
    )


def replaced(matrix: Matrix, column: int, entries: Vector) -> Matrix:
    return [[*row[:column], entry, *row[column + 1 :]] for row, entry in zip(matrix, entries, strict=True)]


def solve(student: Student, matrix: Matrix, right: Vector) -> Vector:
    """By substitution while some equation has one unknown, and then by Cramer's rule."""
    for i, row in enumerate(matrix):
        if len(unknowns := [j for j, entry in enumerate(row) if entry]) == 1:
            j = unknowns[0]
            value = student.divide(right[i], row[j])
            rest = [student.add_products((right[n], -line[j] * value)) for n, line in enumerate(matrix) if n != i]
            others = solve(student, minor(matrix, i, j), rest) if rest else []
            return [*others[:j], value, *others[j:]]
    bottom = determinant(student, matrix)
    return [student.divide(determinant(student, replaced(matrix, j, right)), bottom) for j in range(len(matrix))]


def inverse(student: Student, matrix: Matrix, mistake: str = "") -> Matrix:
    if mistake == "elementwise-inverse" or matrix == diagonal(diagonal_of(matrix)):
        return [[student.divide(1, entry) if entry else 0.0 for entry in row] for row in matrix]
    if mistake in INVERSE_MISTAKES or student.habit("inverse by adjugate", (True, True, False)):
        return _by_adjugate(student, matrix, mistake)
    return _by_rows(student, matrix)


def _by_adjugate(student: Student, matrix: Matrix, mistake: str) -> Matrix:
    places = range(len(matrix))
    sign = 1 if mistake == "cofactor-sign" else -1
    cofactors = [[sign ** (i + j) * determinant(student, minor(matrix, i, j)) for j in places] for i in places]
    bottom = 1 if mistake == "missing-determinant" else determinant(student, matrix)
    adjugate = cofactors if mistake == "adjugate-not-transposed" else transposed(cofactors)
    return [[student.divide(entry, bottom) for entry in row] for row in adjugate]


def _by_rows(student: Student, matrix: Matrix) -> Matrix:
    size = len(matrix)
    rows = [left + right for left, right in zip(matrix, identity(size), strict=True)]
    for i in range(size):
        if not rows[i][i]:
            raise Stuck("a pivot is zero")
        rows[i] = student.scaled(rows[i], i)
        for n, row in enumerate(rows):
            if n != i and row[i]:
                rows[n] = [student.add_products((a, -row[i] * b)) for a, b in zip(row, rows[i], strict=True)]
    return [row[size:] for row in rows]
