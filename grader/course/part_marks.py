"""A judgement as a mark, with or without its words."""

from pathlib import Path

from grader.assignment.sheet import Exercise
from grader.marking.expected import expected_text
from grader.marking.judgement import Judgement
from grader.marking.marks import Mark
from grader.marking.scoring import points_for


def bare_mark(exercise: Exercise, judgement: Judgement) -> Mark:
    name, points = judgement.part.name, points_for(exercise, judgement)
    verdict, mistake = judgement.verdict, judgement.mistake
    return Mark(
        problem=exercise.problem.id,
        part=name,
        answer=judgement.answer,
        verdict=verdict,
        mistake=mistake,
        points=points,
        out_of=exercise.out_of[name],
        automatic=points,
    )


def worded_mark(exercise: Exercise, judgement: Judgement, templates: Path | None, reveal: bool = True) -> Mark:
    from grader.documents.messages import explain

    return bare_mark(exercise, judgement)._replace(
        expected=expected_text(exercise.variant, judgement.part),
        read_as=judgement.response.reading.text if judgement.response else "",
        message=explain(judgement, exercise, reveal=reveal, templates=templates),
    )
