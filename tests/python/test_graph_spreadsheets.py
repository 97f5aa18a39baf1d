"""Workbooks as pandas and openpyxl write them."""

import datetime
import json
import subprocess

import openpyxl
import pandas as pd
import pytest

GRID = pd.DataFrame({"Name": ["Ash", "Zoë"], "Mon": ["x", None], "Tue": ["x", "x"]})
EDGES = pd.DataFrame({"from": [1, 2], "to": [2, 3], "km": [0.5, 7]})
NOTES = pd.DataFrame({"Read me": ["Exported in May"]})


@pytest.fixture
def info(qmatch_bin):
    def edges_or_message(path, *options):
        command = [qmatch_bin, "info", path, "--json", "--edges", *options]
        result = subprocess.run(command, capture_output=True, encoding="utf-8")
        if result.returncode == 2:
            return result.stderr
        return " ".join(map("~".join, json.loads(result.stdout)["edges"]))

    return edges_or_message


def book(path, **sheets):
    with pd.ExcelWriter(path) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, index=False, startrow=1, startcol=2)
    return path


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_the_one_table_is_found_and_several_need_a_choice(info, tmp_path, kind):
    path = tmp_path / f"book.{kind}"
    assert info(book(path, Notes=NOTES, Rota=GRID)) == "Ash~Mon Ash~Tue Zoë~Tue"
    assert '--sheet chooses among "Rota", "Roads"' in info(book(path, Rota=GRID, Roads=EDGES))
    assert info(path, "--sheet", "roads") == info(path, "--sheet", "2") == "1~2 2~3"
    assert 'there is no sheet "3"' in info(path, "--sheet", "3")
    assert "--encoding does not apply" in info(path, "--encoding", "utf-8")
    path.write_bytes(path.read_bytes()[:-100])
    assert "damaged" in info(path)
    assert "--sheet applies only" in info("petersen", "--sheet", "1")


def sheet(path, rows, merged=None):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    if merged:
        workbook.active.merge_cells(merged)
    workbook.save(path)
    return path


def test_dates_merged_cells_and_errors(info, tmp_path):
    path, days = tmp_path / "book.xlsx", [datetime.date(2025, 5, day) for day in (1, 2)]
    rows = [["Name", *days], ["Ash", True, False], ["Bo", False, True]]
    assert info(sheet(path, rows)) == "Ash~2025-05-01 Bo~2025-05-02"
    rows = [["Student", "Project"], ["Ash", "p"], [None, "q"]]
    assert info(sheet(path, rows, merged="A2:A3")) == "Ash~p Ash~q"
    message = info(sheet(path, [[], ["Name", "a", "b"], ["Ash", "#DIV/0!", 1], ["Bo", 1, 0]]))
    assert 'sheet "Sheet": row 3: ' in message and '"#DIV/0!" in column "a"' in message


def test_a_matrix_that_may_have_lost_blank_rows_is_refused(info, tmp_path):
    path = sheet(tmp_path / "book.xlsx", [[None, None, None, 1], [None, None, 1]])
    assert "write its zeros" in info(path)
    rows = [["a", "b", "c"], [None, None, 2], [None, None, None], [2, None, None]]
    assert info(sheet(path, rows)).startswith("a~c")
