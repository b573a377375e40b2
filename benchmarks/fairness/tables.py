"""The results as Markdown."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from benchmarks.fairness import figures
from benchmarks.fairness.figures import BY_BAND, FIGURES, HONEST, IN_FULL, NAMED, TARGETS, Figure
from benchmarks.fairness.records import Record


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (head, ["---"] * len(head), *rows))


def _by(title: str, records: Sequence[Record], name: Callable[[Record], str], shown: Sequence[Figure]) -> str:
    """A row for each group that has any case. Empty if none has."""
    groups = defaultdict(list)
    for record in records:
        if any(figure.values([record]) for figure in shown):
            groups[name(record)].append(record)
    rows = [(group, *(figure.among(groups[group]) for figure in shown)) for group in sorted(groups)]
    return _table((title, *(figure.title for figure in shown)), rows) if rows else ""


def summary(records: Sequence[Record]) -> str:
    rows = [
        (figure.title, figure.among(records), figure.target + " (**missed**)" * figure.is_missed(records))
        for figure in FIGURES
        if figure.values(records)
    ]
    stuck = sum(outcome.verdict == "stuck" for record in records for outcome in record.outcomes)
    sections = (
        _table(("Simulated students", "Measured", "Target"), rows),
        _by("Size, figures", records, lambda r: f"{r.size}, {r.digits}", (HONEST, IN_FULL)),
        _by("Figures", records, lambda r: str(r.digits), BY_BAND),
        f"{len(records):,} variants of {len({record.family for record in records})} families. "
        f"Issued with a flaw that screening could not avoid: {sum(bool(record.flaw) for record in records):,}. "
        f"Faultless answers left out, with their scripts, because rounding stopped the work: {stuck:,}.",
    )
    return "\n\n".join(filter(None, sections))


def breakdown(records: Sequence[Record]) -> str:
    usual = (HONEST, IN_FULL, BY_BAND[-1], NAMED, figures.RANDOM)
    unlisted = (figures.DISTANCE, figures.BIAS, figures.EXPLAINED, figures.FALSE, figures.REVIEWED)
    singly = [replace(record, outcomes=(o,)) for record in records for o in record.outcomes if o.trial == "mistaken"]
    tables = (
        _by("Size", records, lambda r: str(r.size), usual),
        _by("Task", records, lambda r: r.family.split("/")[1], usual),
        _by("System", records, lambda r: r.family.split("/")[0], usual),
        _by("Setting", records, lambda r: r.setting, usual),
        _by("Screening, size", records, lambda r: f"{'flawed' if r.flaw else 'sound'}, {r.size}", usual),
        _by("Mistake", singly, lambda r: r.outcomes[0].made, (NAMED, figures.DOUBTED, figures.MISNAMED)),
        _by("Kind of error", records, lambda r: r.scripts[0].kind, unlisted),
        _by("Unlisted error", records, lambda r: r.name, unlisted),
        _by("No work", records, lambda r: r.name, figures.NO_WORK),
    )
    return "\n\n".join(filter(None, tables))


def misses(records: Sequence[Record], count: int) -> str:
    """Up to `count` examples of each kind of miss, the commonest kind first."""
    lines = []
    for figure in TARGETS:
        kinds = defaultdict(list)
        for record in records:
            for case in figure.misses(record):
                task = f"{record.family.split('/')[1]} " * (case.trial == "honest")
                kinds[task + case.topic].append(f"- {heading(record)}\n  {case}")
        if kinds:
            lines.append(f"\n## Misses: {figure.title}")
        for kind, examples in sorted(kinds.items(), key=lambda item: -len(item[1])):
            lines += [f"\n### {kind} ({len(examples)})\n", *examples[:count]]
    return "\n".join(lines)


def heading(record: Record) -> str:
    flaw = f" Flaw: {record.flaw}." if record.flaw else ""
    return (
        f"`--only {record.name} {record.number}` ({record.family}, size {record.size}, {record.digits} figures, "
        f"{record.setting}).{flaw} Givens: `{record.givens}`"
    )


def verdicts(records: Sequence[Record]) -> str:
    """For `diff`."""
    lines = []
    for record in records:
        lines += [heading(record), *(f"{each.verdict} {each.named} {each}" for each in record.outcomes)]
        lines += map(str, record.scripts)
    return "".join(f"{line}\n" for line in lines)
