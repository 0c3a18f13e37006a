"""Drawing a document's figures, which is most of the time that an export takes."""

from windapp.base.progress import checkpoint
from windapp.report.document import Document, Picture
from windapp.report.figures.drawing import Drawing, Format, draw

# The share of the export that is done when drawing starts, and when it ends.
START, END = 0.4, 0.85


def drawings(document: Document, kind: Format) -> dict[int, Drawing]:
    """By the figures' numbers."""
    pictures = [part for part in document.parts if isinstance(part, Picture)]
    drawn = {}
    for done, picture in enumerate(pictures):
        checkpoint(
            f"Drawing figure {done + 1} of {len(pictures)}", START + (END - START) * done / len(pictures)
        )
        drawn[picture.number] = draw(picture.plots, document.paper.text_width, kind)
    checkpoint("Laying out the pages", END)
    return drawn
