"""The plot of profit against time."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.runs import Run


def draw(runs: list[Run], published_usd: Mapping[tuple[str, str], float], path: Path) -> None:
    """One panel per instance, with a line for each seed."""
    names = list(dict.fromkeys(run.job.instance for run in runs))
    figure = Figure(figsize=(12, 5.5), layout="constrained")
    panels = list(figure.subplots(2, 4).flat)
    for ax, name in zip(panels, names, strict=False):
        own = [run for run in runs if run.job.instance == name]
        for run in own:
            seconds, millions = [s for s, _ in run.curve], [usd / 1e6 for _, usd in run.curve]
            ax.plot(seconds, millions, color="C0", linewidth=1, label="the search's estimate")
            ax.plot(run.seconds, run.profit_usd / 1e6, "o", color="C1", label="exact profit")
        best, low = max(run.profit_usd for run in own) / 1e6, 0.0
        if (name, own[0].job.rules) in published_usd:
            low = published_usd[name, own[0].job.rules] / 1e6
            ax.axhline(low, color="grey", linestyle="--", label="best published")
        lead = abs(best - low)
        ax.set(title=name, xscale="log", ylim=(low - 0.5 * lead, best + 0.2 * lead))
    handles, labels = panels[0].get_legend_handles_labels()
    legend = dict(zip(labels, handles, strict=True))
    for ax in panels[len(names) :]:
        ax.set_axis_off()
    panels[-1].legend(legend.values(), legend.keys(), loc="center", frameon=False)
    figure.supxlabel("seconds")
    figure.supylabel("million USD a week")
    figure.savefig(path, dpi=100)
