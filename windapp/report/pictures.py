"""Drawing a document's figures, which is most of the time that an export takes."""

from windapp.base.progress import checkpoint
from windapp.report.document import Document, Picture
from windapp.report.figures.drawing import Drawing, Format, draw
from windapp.report.look import BOTTOM_MARGIN, TOP_MARGIN

# The share of the export that is done when drawing starts, and when it ends.
START, END = 0.4, 0.85
_CAPTION_ROOM = 110.0  # and a heading's


def drawings(document: Document, kind: Format) -> dict[int, Drawing]:
    """By the figures' numbers, each at a size that fits one page."""
    pictures = [part for part in document.parts if isinstance(part, Picture)]
    tallest = document.paper.height - TOP_MARGIN - BOTTOM_MARGIN - _CAPTION_ROOM
    drawn = {}
    for done, picture in enumerate(pictures):
        checkpoint(
            f"Drawing figure {done + 1} of {len(pictures)}", START + (END - START) * done / len(pictures)
        )
        content, width, height = draw(picture.plots, document.paper.text_width, kind)
        shrink = min(1.0, tallest / height)
        drawn[picture.number] = Drawing(content, width * shrink, height * shrink)
    checkpoint("Laying out the pages", END)
    return drawn
