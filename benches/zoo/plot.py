"""The plot of time against cells."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

# For each program and kind of basis, the cells and the seconds of each mesh.
Series = dict[tuple[str, str], list[tuple[int, float]]]


def plot(series: Series, path: Path) -> None:
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="Tetrahedra", ylabel="Seconds from cells to a basis")
    for (program, kind), points in sorted(series.items()):
        colour = "#1f6fb4" if program == "hss" else "#c8551b"
        marker, fill = ("o", colour) if kind == "cuts" else ("^", "none")
        x, y = zip(*points, strict=True)
        axes.plot(x, y, marker, color=colour, markerfacecolor=fill, label=f"{program}, {kind}")
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter(lambda value, _: f"{value:,.0f}" if value >= 1 else f"{value:g}")
    axes.grid(color="#e4e4e4")
    axes.legend(loc="upper left")
    # Text stays text, and the same figures give the same file.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "hss"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)
