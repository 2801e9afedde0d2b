"""Lays a document out as a Word file: real headings, lists and tables, and charts as pictures."""

from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from io import BytesIO
from typing import Any, cast

import resvg_py
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table as WordTable
from docx.table import _Cell, _Row
from docx.text.paragraph import Paragraph as WordParagraph

from coreband.model.effort import checkpoint
from coreband.paper.document import (
    Bar,
    Block,
    Bullets,
    Cell,
    Document,
    Figure,
    Paragraph,
    Row,
    Section,
    Shaded,
    Span,
    Subheading,
    Swatch,
    Table,
    Text,
    legal_in_xml,
    plain,
    quiet,
    spans,
)
from coreband.paper.logo import printed_size
from coreband.paper.word_styles import (
    TABLE_STYLE,
    TEXT_WIDTH,
    TYPEFACE,
    blank_file,
    borders,
    element,
    hex_of,
    shading,
)

_PARAGRAPH_STYLES = {"quiet": "Note", "notice": "Notice", "headline": "Headline"}
_RUN_STYLES = {"strong": "Strong", "quiet": "Quiet", "below": "Quiet"}
_PIXELS_A_MILLIMETRE = 96 / 25.4
_LETTER_WIDTH, _CELL_MARGINS = 1.8, 4.0
"""In millimetres."""
_CROWDED_SCALE = 0.9
_LONGEST_PROPERTY = 255
_LONGEST_UNWRAPPED, _LONGEST_UNWRAPPED_TITLE, _CROWDING_TEXT = 14, 21, 50
"""In letters."""
_BAR_HEIGHT, _LINE_HEIGHT = 7, 14
"""In pixels."""


def write_docx(document: Document) -> bytes:
    writer = _Writer(_CROWDED_SCALE if document.is_crowded else 1)
    writer.open_with(document)
    for section in document.sections:
        writer.add_section(section, "Heading 1")
    for appendix in document.appendices:
        writer.add_paragraph(appendix.title, "Appendix")
        for section in appendix.sections:
            writer.add_section(section, "Heading 2")
    writer.file.save(content := BytesIO())
    return content.getvalue()


class _Writer:
    def __init__(self, scale: float) -> None:
        self.file = blank_file(scale)
        # Looking a style up by its name reads every style, and a long list has thousands of cells.
        self._style_ids = {style.name: style.style_id for style in self.file.styles}
        self._runs: dict[Span | Swatch, Any] = {}
        """The XML of each span as first written. Copying it is quicker than making it again."""

    def open_with(self, document: Document) -> None:
        title, properties = legal_in_xml(document.title), self.file.core_properties
        properties.title, properties.comments = title[:_LONGEST_PROPERTY], ""
        properties.author = properties.last_modified_by = "Coreband"
        properties.created = properties.modified = datetime.now(UTC)
        self._add_footer(legal_in_xml(document.footer))
        heading = None
        if document.logo:
            table, (width, _) = self.file.add_table(1, 2, TABLE_STYLE), printed_size(document.logo)
            heading = table.rows[0].cells
            _set_widths(table, [TEXT_WIDTH - width - 6, width + 6])
            corner = heading[1].paragraphs[0]
            corner.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            _add_picture(corner, document.logo, width, "Logo")
        first = heading[0].paragraphs[0] if heading else self.file.add_paragraph()
        self._write(first, document.dateline, "Note")
        for text, style in ((document.title, "Title"), (document.standing, "Subtitle")):
            self._write((heading[0] if heading else self.file).add_paragraph(), text, style)

    def _add_footer(self, title: str) -> None:
        footer = self.file.sections[0].footer.paragraphs[0]
        stops = self.file.styles["Footer"].paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Mm(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        footer.add_run(title)
        for words, field in (("\tPage ", "PAGE"), (" of ", "NUMPAGES")):
            footer.add_run(words)
            footer._p.append(number := element("fldSimple", instr=field))
            number.append(footer.add_run("1")._r)

    def add_section(self, section: Section, heading: str) -> None:
        written = [self.add_paragraph(section.title, heading)]
        for block in section.blocks:
            written += self._add_block(block)
        if section.tinted:
            for paragraph in written:
                _tint(paragraph)
        # A long section keeps only its opening together. Word would push a whole table along.
        last = section.blocks[-1] if section.blocks else None
        tail = len(last.columns) if isinstance(last, Table) else 1
        for paragraph in written[:-tail] if section.is_short else written[:2]:
            paragraph.paragraph_format.keep_with_next = True
            paragraph.paragraph_format.keep_together = True

    def add_paragraph(self, text: Text, style: str = "Normal") -> WordParagraph:
        return self._write(self.file.add_paragraph(), text, style)

    def _add_block(self, block: Block) -> list[WordParagraph]:
        checkpoint()
        match block:
            case Paragraph():
                return [self.add_paragraph(block.text, _PARAGRAPH_STYLES.get(block.look, "Normal"))]
            case Subheading():
                heading = self.add_paragraph(block.text, "Heading 3")
                if block.aside:
                    aside = heading.add_run(legal_in_xml(f" · {plain(block.aside)}"), "Quiet")
                    aside.bold = False
                return [heading]
            case Bullets():
                return [self.add_paragraph(item, "List Bullet") for item in block.items]
            case Figure():
                paragraph = self.add_paragraph("", "Figure")
                picture = _png(block.svg, TEXT_WIDTH, block.height)
                _add_picture(paragraph, picture, TEXT_WIDTH, block.description)
                return [paragraph]
            case Table():
                return self._add_table(block)

    def _add_table(self, block: Table) -> list[WordParagraph]:
        """Returns the paragraphs of all its cells."""
        table, widths = self.file.add_table(0, len(block.columns), TABLE_STYLE), _widths(block)
        _set_widths(table, widths)
        titles = [quiet("" if each.kind == "bar" else each.title) for each in block.columns]
        top = table.add_row()
        for cell, column in zip(top.cells, block.columns, strict=True):
            first = column is block.columns[0]
            style = "Table Number" if column.kind == "number" else "Table Text"
            self._write(cell.paragraphs[0], "", "Table Label" if first else style)
        blank = deepcopy(top._tr)  # Copying a row is far quicker than having one made.
        blank.get_or_add_trPr().append(element("cantSplit"))
        written = self._fill(top, Row(titles), widths)
        top._tr.get_or_add_trPr().append(element("tblHeader"))
        for place, cell in enumerate(top.cells):
            if place and not block.upright_titles:
                cell._tc.get_or_add_tcPr().append(element("textDirection", val="btLr"))
                top.height = Mm(min(30, _CELL_MARGINS + _LETTER_WIDTH * _longest(titles[1:])))
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
            cell.paragraphs[0].paragraph_format.keep_with_next = True
        for place, row in enumerate(block.rows):
            checkpoint()
            table._tbl.append(line := deepcopy(blank))
            filled = self._fill(_Row(line, table), row, widths)
            written += filled
            if block.keeps_with_next(place):
                for paragraph in filled:
                    paragraph.paragraph_format.keep_with_next = True
        return written

    def _fill(self, line: _Row, row: Row, widths: Sequence[float]) -> list[WordParagraph]:
        cells, contents = [_Cell(each, line.table) for each in line._tr.tc_lst], row.cells
        if row.is_across:
            cells = [cells[0].merge(cells[-1])]
        if row.look == "note":
            contents = [quiet(plain(cast(Text, row.cells)))]
        written = [WordParagraph(each._tc[-1], each) for each in cells]
        for cell, paragraph, content, width in zip(cells, written, contents, widths, strict=False):
            if isinstance(content, Bar):
                room = width - _CELL_MARGINS
                # As tall as a line, since LibreOffice does not centre a picture in its cell.
                bar = f'<g transform="translate(0 4)">{content.svg(_BAR_HEIGHT)}</g>'
                _add_picture(paragraph, _png(bar, room, _LINE_HEIGHT), room, "Bar")
                continue
            if isinstance(content, Shaded):
                cell._tc.get_or_add_tcPr().append(shading("tint"))
            self._write(paragraph, content.text if isinstance(content, Shaded) else content)
            if row.look == "total":
                for run in paragraph.runs:
                    run.bold = True
        if row.look == "heading":
            written[0].paragraph_format.space_before = Pt(7)
        if row.indent:
            written[0].paragraph_format.left_indent = Pt(10 * row.indent)
        return written

    def _write(self, paragraph: WordParagraph, text: Text, style: str = "") -> WordParagraph:
        if style:
            paragraph._p.style = self._style_ids[style]
        for span in spans(text):
            if span in self._runs:
                paragraph._p.append(deepcopy(self._runs[span]))
                continue
            if isinstance(span, Swatch):
                run = paragraph.add_run("■\N{NO-BREAK SPACE}")
                run.font.color.rgb = RGBColor.from_string(hex_of(span.colour))
            else:
                line_break = "\n" if span.look == "below" else ""
                run = paragraph.add_run(line_break + legal_in_xml(span.text))
                if span.look in _RUN_STYLES:
                    run._r.style = self._style_ids[_RUN_STYLES[span.look]]
            self._runs[span] = deepcopy(run._r)
        return paragraph


def _tint(paragraph: WordParagraph) -> None:
    paragraph._p.get_or_add_pPr().extend([borders("sunken"), shading("sunken")])
    # Word draws the border outside the text, and would put it in the margin.
    paragraph.paragraph_format.left_indent = paragraph.paragraph_format.right_indent = Pt(5)


def _longest(cells: Sequence[Cell]) -> int:
    """The number of letters in the longest line of any of the cells."""
    lengths = [0]
    for cell in cells:
        if not isinstance(cell, Bar):
            lengths.append(0)
            for span in spans(cell.text if isinstance(cell, Shaded) else cell):
                if isinstance(span, Span) and span.look == "below":
                    lengths.append(0)
                lengths[-1] += len(span.text) if isinstance(span, Span) else 2
    return max(lengths)


def _widths(table: Table) -> list[float]:
    """In millimetres. Figures get what they need, and the columns of text share the rest."""
    fixed, wanted, rows = {}, {}, [row.cells for row in table.rows if not row.is_across]
    lengths = [
        _longest([*(cells[place] for cells in rows if place < len(cells)), *column.title.split()])
        for place, column in enumerate(table.columns)
    ]
    title_room = 0 if max(lengths) > _CROWDING_TEXT else _LONGEST_UNWRAPPED_TITLE
    for place, (column, letters) in enumerate(zip(table.columns, lengths, strict=True)):
        if column.share or column.kind == "bar":
            fixed[place] = TEXT_WIDTH * (column.share or 0.2)
        elif column.kind == "text" and letters > _LONGEST_UNWRAPPED:
            wanted[place] = min(letters, 110)
        else:
            needed = max(letters, min(len(column.title), title_room))
            fixed[place] = _CELL_MARGINS + _LETTER_WIDTH * needed
    rest = max(TEXT_WIDTH - sum(fixed.values()), 30 * len(wanted))
    widths = fixed | {at: rest * letters / sum(wanted.values()) for at, letters in wanted.items()}
    return [widths[place] * TEXT_WIDTH / sum(widths.values()) for place in sorted(widths)]


def _set_widths(table: WordTable, widths: Sequence[float]) -> None:
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
        for cell in column.cells:
            cell.width = Mm(width)


def _png(svg: str, width: float, height: float) -> bytes:
    """The width is in millimetres, and the height in pixels. Labels take a system typeface."""
    size = f'width="{width * _PIXELS_A_MILLIMETRE:.0f}" height="{height}"'
    typefaces = f"{TYPEFACE}, Carlito, Arial, Liberation Sans, DejaVu Sans, sans-serif"
    whole = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{typefaces}">{svg}</svg>'
    return resvg_py.svg_to_bytes(
        legal_in_xml(whole), zoom=3, background="white", skip_system_fonts="<text" not in svg
    )


def _add_picture(paragraph: WordParagraph, png: bytes, width: float, description: str) -> None:
    picture = paragraph.add_run().add_picture(BytesIO(png), width=Mm(width))
    picture._inline.docPr.set("descr", legal_in_xml(description))
    for side in "TBLR":  # LibreOffice would otherwise leave a gap around it.
        picture._inline.set(f"dist{side}", "0")
