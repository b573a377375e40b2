"""The results as Markdown."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import mean

from benchmarks.fairness.figures import DOUBTED, FIGURES, FLAT, HONEST, MISNAMED, NAMED, OFF, RANDOM, TARGETS, Share
from benchmarks.fairness.sitting import Outcome, Record


def outcomes_of(records: Iterable[Record]) -> list[Outcome]:
    return [outcome for record in records for outcome in record.outcomes]


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (head, ["---"] * len(head), *rows))


def _grouped(records: Sequence[Record], name: Callable[[Record], str]) -> list[tuple[str, list[Record]]]:
    return [(group, [r for r in records if name(r) == group]) for group in sorted(set(map(name, records)))]


def _flawed(records: Sequence[Record]) -> Share:
    return Share(sum(bool(record.flaw) for record in records), len(records))


def summary(records: Sequence[Record]) -> str:
    outcomes = outcomes_of(records)
    rows = [
        (figure.title, figure.among(outcomes), figure.target + " (**missed**)" * (not figure.is_met(outcomes)))
        for figure in FIGURES
    ]
    stuck = sum(outcome.verdict == "stuck" for outcome in outcomes)
    return (
        f"{_table(('Simulated students', 'Measured', 'Target'), rows)}\n\n"
        f"{len(records):,} variants of {len({record.family for record in records})} families. "
        f"Issued with a flaw that screening could not avoid: {_flawed(records)}. "
        f"Honest answers left out because rounding stopped the work: {stuck:,}."
    )


def _by(title: str, records: Sequence[Record], name: Callable[[Record], str]) -> str:
    figures = (HONEST, FLAT, OFF, NAMED, RANDOM)
    head = (title, "Honest, correct", "Flat 1%", "Off, accepted", "Named rightly", "Random, named")
    groups = _grouped(records, name)
    return _table(head, [(group, *(f.among(outcomes_of(some)) for f in figures)) for group, some in groups])


def _by_mistake(records: Sequence[Record]) -> str:
    made = defaultdict(list)
    for outcome in filter(NAMED.covers, outcomes_of(records)):
        made[outcome.made].append(outcome)
    rows = [(mistake, *(f.among(made[mistake]) for f in (NAMED, DOUBTED, MISNAMED))) for mistake in sorted(made)]
    return _table(("Mistake", "Named rightly", "Only as a doubt", "Another name"), rows)


def _drawing(records: Sequence[Record]) -> str:
    rows = [
        (name, _flawed(some), f"{mean(record.seconds_to_draw for record in some):.2f}")
        for name, some in _grouped(records, lambda record: record.family)
        if _flawed(some).count
    ]
    return _table(("Family with flawed variants", "Flawed", "Seconds to draw one"), rows)


def breakdown(records: Sequence[Record]) -> str:
    tables = (
        _by("Task", records, lambda record: record.family.split("/")[1]),
        _by("System", records, lambda record: record.family.split("/")[0]),
        _by("Setting", records, lambda record: record.setting),
        _by("Screening", records, lambda record: "flawed" if record.flaw else "sound"),
        _by_mistake(records),
        _drawing(records),
    )
    return "\n\n".join(tables)


def misses(records: Sequence[Record], count: int) -> str:
    """Up to `count` examples of each kind of miss, the commonest kind first."""
    lines = []
    for figure in TARGETS:
        kinds = defaultdict(list)
        for record in records:
            for outcome in filter(figure.misses, record.outcomes):
                where = outcome.made or f"{record.family.split('/')[1]} {outcome.part.stem}"
                kinds[f"{where}: {outcome.named or outcome.verdict}"].append(_example(record, outcome))
        lines.append(f"\n## Misses: {figure.title}")
        for kind, examples in sorted(kinds.items(), key=lambda item: -len(item[1])):
            lines += [f"\n### {kind} ({len(examples)})\n", *examples[:count]]
    return "\n".join(lines)


def _example(record: Record, outcome: Outcome) -> str:
    doubts = f" Doubts: {', '.join(outcome.doubts)}." if outcome.doubts else ""
    flaw = f" Flaw: {record.flaw}." if record.flaw else ""
    return (
        f"- `--only {record.family} {record.number}` ({record.setting}), {outcome.student}, {outcome.part.name}: "
        f"`{outcome.typed}` for `{outcome.key}`, {outcome.error:.1%} off.{doubts}{flaw} Givens: `{record.givens}`"
    )
