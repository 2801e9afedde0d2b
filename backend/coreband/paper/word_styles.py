"""An empty Word file with the paper's page and styles, which a secretary can restyle at once."""

from typing import Any, NamedTuple

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from coreband.paper.document import COLOURS

TYPEFACE = "Calibri"
TEXT_WIDTH = 178.0
"""In millimetres."""
TABLE_STYLE = "Paper Table"
_A4 = 210, 297


class _Style(NamedTuple):
    size: float
    colour: str = "ink"
    bold: bool = False
    before: float = 0
    after: float = 3


_STYLES = {
    "Normal": _Style(10, before=2, after=2),
    "Title": _Style(20, bold=True, after=1),
    "Subtitle": _Style(10, "accent", bold=True),
    "Heading 1": _Style(12.5, bold=True, before=11, after=1),
    "Heading 2": _Style(12.5, bold=True, before=14, after=2),
    "Heading 3": _Style(10, bold=True, before=8, after=2),
    "Appendix": _Style(17, bold=True),
    "Headline": _Style(15, bold=True),
    "Note": _Style(9, "muted", before=2),
    "Notice": _Style(10, before=5, after=6),
    "Figure": _Style(10, before=4, after=4),
    "List Bullet": _Style(10, after=1),
    "Table Label": _Style(9, after=0),
    "Table Text": _Style(9, after=0),
    "Table Number": _Style(9, after=0),
    "Footer": _Style(8, "muted", after=0),
}


def hex_of(colour: str) -> str:
    return COLOURS[colour].removeprefix("#").upper()


def element(tag: str, **attributes: str) -> Any:
    """An element of Word's XML, for what python-docx has no method for."""
    return OxmlElement(f"w:{tag}", {qn(f"w:{key}"): value for key, value in attributes.items()})


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=hex_of(colour))


def borders(colour: str) -> Any:
    box = element("pBdr")
    for side in ("top", "left", "bottom", "right"):
        box.append(element(side, val="single", sz="4", space="4", color=hex_of(colour)))
    return box


def blank_file(scale: float) -> WordFile:
    """`scale` applies to the size of all type."""
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = map(Mm, _A4)
    page.left_margin = page.right_margin = Mm((_A4[0] - TEXT_WIDTH) / 2)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(14), Mm(16), Mm(8)
    for name, style in _STYLES.items():
        _define(file, name, style._replace(size=round(2 * scale * style.size) / 2))
    appendix = file.styles["Appendix"]
    appendix.base_style = file.styles["Heading 1"]
    appendix.paragraph_format.page_break_before = True
    file.styles["Notice"].element.pPr.spacing.addprevious(borders("ink"))
    bullet = file.styles["List Bullet"].paragraph_format
    bullet.left_indent, bullet.first_line_indent = Mm(4), Mm(-4)
    bullet.tab_stops.add_tab_stop(Mm(4))
    file.styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    file.styles["Table Text"].paragraph_format.left_indent = Mm(3)
    file.styles.add_style("Quiet", WD_STYLE_TYPE.CHARACTER).font.color.rgb = _rgb("muted")
    file.styles.element.append(parse_xml(_table_style()))
    # Otherwise Word opens the file in the compatibility mode of 2007.
    for setting in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    return file


def _define(file: WordFile, name: str, style: _Style) -> None:
    if name not in file.styles:
        file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
    defined = file.styles[name]
    # The template's own typefaces, letter spacing and rules would show through.
    for inherited in defined.element.xpath("w:rPr | w:pPr/w:pBdr"):
        inherited.getparent().remove(inherited)
    font, spacing = defined.font, defined.paragraph_format
    font.name, font.size, font.bold = TYPEFACE, Pt(style.size), style.bold or None
    font.color.rgb = _rgb(style.colour)
    spacing.space_before, spacing.space_after = Pt(style.before), Pt(style.after)
    spacing.line_spacing, spacing.widow_control = 1.0, True


def _rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(hex_of(colour))


def _table_style() -> str:
    rule = f'w:val="single" w:sz="4" w:space="0" w:color="{hex_of("line")}"'
    margins = {"top": 15, "left": 0, "bottom": 15, "right": 0}
    return f"""
        <w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="PaperTable">
          <w:name w:val="{TABLE_STYLE}"/>
          <w:tblPr>
            <w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders>
            <w:tblCellMar>
              {"".join(f'<w:{side} w:w="{size}" w:type="dxa"/>' for side, size in margins.items())}
            </w:tblCellMar>
          </w:tblPr>
        </w:style>
    """
