"""Sets drawn on their grid, with the exponent of X across and that of Z upward."""

from collections.abc import Sequence
from math import ceil, sqrt
from pathlib import Path
from textwrap import fill

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from catalog.algebra.gpm import GpmSet
from catalog.errors import InputError
from catalog.output.latex import latex_math
from catalog.output.summaries import counted
from catalog.records import Answer, ClassRecord, marked_verdict
from catalog.system.saving import saved

_MAX_DOTTED_D = 40
_MAX_TITLED_N = 10
_INK, _IDENTITY, _FAINT = "#1f5fa8", "#d9730d", "#c4c4c4"
_NO_FILL = "#fbe9e5"
_UNDATED: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


def _written(gpms: GpmSet, per_line: int) -> str:
    if gpms.n > _MAX_TITLED_N:
        return f"{gpms.n} elements"
    lines = fill(str(gpms).replace(",", ", "), per_line).splitlines()
    return "\n".join(latex_math(line) for line in lines)


def _draw(axes: Axes, gpms: GpmSet, inches: float) -> None:
    d = gpms.d
    cell = max(72 * inches / d, 6)
    if d <= _MAX_DOTTED_D:
        axes.scatter([*range(d)] * d, sorted([*range(d)] * d), s=(cell / 7) ** 2, c=_FAINT, lw=0)
    colours = [_IDENTITY if gpm == (0, 0) else _INK for gpm in gpms]
    s, t = zip(*gpms, strict=True)
    axes.scatter(s, t, s=(0.55 * min(cell, 30)) ** 2, c=colours, lw=0, zorder=3)
    margin = max(0.6, d / 30)
    axes.set(xlim=(-margin, d - 1 + margin), ylim=(-margin, d - 1 + margin), aspect="equal")
    for spine in axes.spines.values():
        spine.set_color(_FAINT)


def beside_representative(gpms: GpmSet, representative: GpmSet, title: str) -> Figure:
    """Draw a set, and its representative beside it."""
    figure = Figure(figsize=(7.6, 4.5), layout="constrained")
    figure.suptitle(title)
    for place, (role, shown) in enumerate((("set", gpms), ("representative", representative)), 1):
        axes = figure.add_subplot(1, 2, place)
        _draw(axes, shown, 3)
        axes.set_title(f"{role}\n{_written(shown, 48)}", fontsize=10)
        axes.set(xlabel="exponent of $X$", ylabel="exponent of $Z$")
        for axis in (axes.xaxis, axes.yaxis):
            ticks = MaxNLocator(12 if gpms.d <= 12 else 5, integer=True).tick_values(0, gpms.d - 1)
            axis.set_ticks([tick for tick in ticks if 0 <= tick < gpms.d])
    return figure


def _answer(answer: Answer | None, exact: bool | None) -> str:
    verdict = marked_verdict(answer, exact) or "not decided"
    return "NO" if verdict == "no" else verdict


def _caption(record: ClassRecord) -> str:
    lines = [_written(record.representative, 24), counted(record.size, "set")]
    lines.append(f"one-way: {_answer(record.one_way, record.exact)}")
    if record.one_way != "yes":
        lines.append(f"two-way: {_answer(record.locc, record.locc_exact)}")
    return "\n".join(lines)


def gallery(records: Sequence[ClassRecord], title: str) -> Figure:
    """Draw each class's representative under its label."""
    columns = min(len(records), max(4, ceil(sqrt(2 * len(records)))))
    rows = ceil(len(records) / columns)
    captions = list(map(_caption, records))
    cell = 1.55 + 0.15 * max(caption.count("\n") + 1 for caption in captions)
    width, height = max(1.45 * columns, 6.4), cell * rows + 0.65
    figure = Figure(figsize=(width, height))
    figure.text(0.5, 1 - 0.25 / height, title, ha="center", fontsize=12)
    key = "exponent of $X$ across, of $Z$ upward; $I$ is orange; "
    key += "yes or NO: can LOCC tell the states apart?"
    figure.text(0.5, 1 - 0.45 / height, key, ha="center", fontsize=8, color="dimgray")
    for place, (record, caption) in enumerate(zip(records, captions, strict=True)):
        row, column = divmod(place, columns)
        left = width / 2 + 1.45 * (column - columns / 2) + 0.15
        bottom = height - 0.65 - cell * row - 1.4
        axes = figure.add_axes((left / width, bottom / height, 1.15 / width, 1.15 / height))
        _draw(axes, record.representative, 1.15)
        axes.set(xticks=[], yticks=[], facecolor=_NO_FILL if record.one_way == "no" else "white")
        name = f" ({record.name})" if record.name else ""
        axes.set_title(record.label + name, fontsize=9, fontweight="bold", pad=4)
        axes.set_xlabel(caption, fontsize=8, labelpad=3)
    return figure


def checked_picture(path: Path) -> str:
    """Return the file's ending, if it is that of a picture."""
    if (suffix := path.suffix.lower()) not in _UNDATED:
        raise InputError(f"a picture's name ends in .png, .svg or .pdf, unlike {path.name}")
    return suffix


def save(figure: Figure, path: Path) -> None:
    """Write a picture. The same figure gives the same bytes."""
    suffix = checked_picture(path)
    with saved(path) as file, rc_context({"svg.hashsalt": "catalog", "pdf.fonttype": 42}):
        figure.savefig(file, format=suffix[1:], dpi=130, metadata=_UNDATED[suffix])
