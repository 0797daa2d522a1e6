"""Writes the synthetic workbooks of test_records.c into the working folder."""
import datetime
import zipfile

import openpyxl

book = openpyxl.Workbook()
book.active.title = "Sizes"
book.active.append(["Operator:", "none"])
sheet = book.create_sheet("Test 1")
sheet.append(["Diameter:", None, 20, "mm"])
sheet.append([])
sheet.append(["Clock", "Strain", None, "Force (kN)", "Remark"])
for i in range(4):
    when = datetime.datetime(2024, 2, 29, 23, 50) + datetime.timedelta(minutes=10 * i)
    sheet.append([when, i / 1000, None, 2 * i, "a\tb" if i == 1 else None])
    sheet.cell(sheet.max_row, 2).number_format = "0.0%"
book.save("book.xlsx")


def by_hand(name, rows):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as out:
        out.writestr("xl/workbook.xml", '<workbook><sheet name="A" r:id="x"/></workbook>')
        out.writestr("xl/_rels/workbook.xml.rels", '<r><Relationship Id="x" Target="a.xml"/></r>')
        out.writestr("xl/a.xml", "<x:sheetData>" + rows + "</x:sheetData>")


by_hand("rich.xlsx", '<row><c t="inlineStr"><is><r><t>Lo</t></r><r><t>ad</t></r>'
        "<rPh><t>no</t></rPh></is></c></row><row><c><v>1</v></c></row>"
        "<row><c><f>A2*3</f><v>3</v></c></row>")
by_hand("broken.xlsx", "<row><c>")
