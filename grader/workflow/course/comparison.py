"""What a new export from the LMS would change in the class list."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from grader.assignment.enrolment import has_id, is_damaged_id, match_roster, name_identifier, same_person
from grader.assignment.identity import Key, id_key
from grader.assignment.student import Student
from grader.errors import InputError

Pair = tuple[Student, Student]
"""As the class list has a student, and as the export does."""

_LARGEST_USUAL_LOSS = 0.1


@dataclass(frozen=True)
class Comparison:
    students: tuple[Student, ...]
    """The new class list, before the leavers are dropped."""
    joiners: tuple[Student, ...]
    leavers: tuple[Student, ...]
    returning: tuple[Student, ...]
    new_ids: tuple[Pair, ...]
    new_names: tuple[Pair, ...]
    doubtful: tuple[Pair, ...]
    """A leaver and a joiner who may be one person."""
    looks_partial: bool

    def class_list(self, drop_leavers: bool) -> list[Student]:
        leaving = {student.id for student in self.leavers if drop_leavers}
        return [replace(student, dropped=True) if student.id in leaving else student for student in self.students]


def compare(known: Sequence[Student], export: Sequence[Student], same: Collection[str] = ()) -> Comparison:
    """`same` holds the export's id of each doubtful pair that is one person."""
    matches = match_roster(known, export)
    found = {row.id: old for row, old in zip(export, matches.known, strict=True) if old}
    doubtful = _doubtful(known, export, found, matches.doubtful)
    for id in same:
        if not (pair := next((pair for pair in doubtful if has_id(pair[1], id)), None)):
            raise InputError(f'"{id}"', "it is not among the export's ids that are in doubt", "Nothing was changed.")
        found[pair[1].id] = pair[0]
    now = {found[row.id].id: with_details(found[row.id], row) for row in export if row.id in found}
    joiners = tuple(row for row in export if row.id not in found)
    students = (*(now.get(old.id, old) for old in known), *joiners)
    check_ids(students)
    pairs = [(old, now[old.id]) for old in known if old.id in now]
    leavers = tuple(old for old in known if old.id not in now and not old.dropped)
    active = sum(not old.dropped for old in known)
    unexplained = len({old.id for old in leavers} - {old.id for old, _ in doubtful})
    return Comparison(
        students=students,
        joiners=joiners,
        leavers=leavers,
        returning=tuple(new for old, new in pairs if old.dropped),
        new_ids=tuple((old, new) for old, new in pairs if old.id != new.id),
        new_names=tuple((old, new) for old, new in pairs if not same_person(replace(old, aliases=()), new)),
        doubtful=tuple(pair for pair in doubtful if pair[1].id not in found),
        looks_partial=is_large_part(unexplained, active),
    )


def is_large_part(lacking: int, whole: int) -> bool:
    """Whether more of a class are lacking than late joiners and leavers would explain."""
    return lacking > max(1, _LARGEST_USUAL_LOSS * whole)


def _doubtful(
    known: Sequence[Student], export: Sequence[Student], found: dict[str, Student], sharing: Sequence[Pair]
) -> list[Pair]:
    """Those who share an identifier and not a name, or a name alone."""
    taken = {old.id for old in found.values()}
    namesakes: dict[str, tuple[list[Student], list[Student]]] = defaultdict(lambda: ([], []))
    for side, students in enumerate(
        ([s for s in known if s.id not in taken], [s for s in export if s.id not in found])
    ):
        for student in students:
            if student.name:
                namesakes[name_identifier(student)][side].append(student)
    by_name = ((old[0], new[0]) for old, new in namesakes.values() if len(old) == len(new) == 1)
    pairs, seen = [], set()
    for old, new in (*((old, row) for row, old in sharing), *by_name):
        if old.id not in taken and new.id not in seen:
            pairs.append((old, new))
            taken.add(old.id)
            seen.add(new.id)
    return pairs


def with_details(old: Student, new: Student) -> Student:
    """The student as `new` has them, and as before where it has nothing."""
    id, aliases = old.id if is_damaged_id(new.id, old.id) else new.id, dict(old.aliases)
    if id != old.id and new.id_is_number:
        aliases.pop(Key.NUMBER, None)
    elif id != old.id and old.id_is_number:  # this export has no column of student numbers
        aliases.setdefault(Key.NUMBER.value, old.id)
    former = tuple(other for other in old.ids if id_key(other) != id_key(id))
    details = new.name or old.name, new.email or old.email, tuple((aliases | dict(new.aliases)).items())
    return Student(id, *details, former_ids=former)


def check_ids(students: Sequence[Student]) -> None:
    """Earlier work goes by a former id, so that can never be another student's."""
    owners: dict[str, Student] = {}
    for student in students:
        for id in student.ids:
            if (owner := owners.setdefault(id_key(id), student)) is not student:
                names = " and ".join(each.name or each.id for each in (owner, student))
                remedy = "Nothing was changed. A student's former id cannot be given to another."
                raise InputError("class list", f"{names} would both go by the id {id}", remedy)
