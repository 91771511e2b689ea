"""One figure of a result, with what is said about it."""

from amdhpc._analysis.analysis import Analysis
from amdhpc._plot.results.cases import Source
from amdhpc._plot.results.drawing import Gallery

from ..helpers import analysis_of


def gallery_of(*results):
    """Of results or their analyses. Several are called a.h5, b.h5 and so on."""
    analyses = [own if isinstance(own, Analysis) else analysis_of(own) for own in results]
    names = [f"{letter}.h5" for letter in "abcdef"] if len(results) > 1 else [""]
    return Gallery(list(map(Source, analyses, names)))


def names_in(*results):
    return [entry.name for entry in gallery_of(*results).entries]


def drawn(name, *results):
    """The figure's first axes, and the notes."""
    gallery = gallery_of(*results)
    (entry,) = (entry for entry in gallery.entries if entry.name == name)
    return gallery.figure(entry).axes[0], "\n".join(gallery.notes.lines)


def axes_of(results, name):
    return drawn(name, results)[0]


def legend_of(axes):
    return [text.get_text().replace("\n", " ") for text in axes.get_legend().get_texts()]
