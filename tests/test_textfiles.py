"""Each spelling of a file must give the values that the test wrote into it."""

import pytest

from plantsim.errors import InputError
from plantsim.textfiles import Row, Table, read_rows, read_text


@pytest.fixture
def write(tmp_path):
    def write(content):
        path = tmp_path / "in.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(write, encoding, end):
    assert read_text(write(f"t: 5 °C{end}cost: 3 €{end}".encode(encoding))) == "t: 5 °C\ncost: 3 €\n"


def test_what_is_not_a_text_file(write, tmp_path):
    for content, message in ((b"\x89PNG\x00\x01\x02", "not a text file"), (b"PK\x03\x04", "workbook")):
        with pytest.raises(InputError, match=message):
            read_text(write(content))
    for path, message in ((tmp_path, "folder"), (tmp_path / "inn.csv", 'Did you mean "in.csv"')):
        with pytest.raises(InputError, match=message):
            read_text(path)
    with pytest.raises(InputError, match="larger than"):
        read_text(write("x" * 11), max_bytes=10)


def test_rows_keep_their_lines(write):
    assert read_rows(write("sep=;\na;b;;\n;;\n\n1; 2\n")) == [Row(2, ["a", "b"]), Row(5, ["1", "2"])]


@pytest.mark.parametrize(
    "text",
    [
        "x,load_kw\n1.5,1200\n-2,3\n",
        "x;load_kw\n1,5;1200\n-2;3\n",
        "x;load_kw\n1,5;1.200\n-2;3\n",
        "x;load_kw\n1.5;1200\n-2;3\n",
        "x;load_kw\n1,500;1 200\n−2;3\n",
        "x\tload_kw\n1,5\t1200\n-2\t3\n",
        'x,load_kw\n"1,5",1200\n-2,3\n',
        'x,load_kw\n1.5,"1,200"\n-2,3\n',
        "Site, with a title\n\n X , Load kW ,,\n1.5,1200,,\n,,,\n-2,3,,\n\n",
        "Site, with a title\nx;load_kw\n1,5;1200\n-2;3\n",
    ],
)
def test_tables_as_people_save_them(write, text):
    table = Table.read(write(text), ["x", "load_kw"])
    assert (table.floats("x").tolist(), table.floats("load_kw").tolist()) == ([1.5, -2], [1200, 3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("1,2\n", "no header row"),
        ("x,z\n1,2\n", r'in.csv:1: no column "y"'),
        ("x,y\n", "no rows"),
        ("x,y,Y\n1,2,3\n", '2 columns are named "y"'),
        ("x,y\n1,2\n\n1,abc\n", r'in.csv:4: y: "abc" is not a number'),
        ("x,y\n1,nan\n", "not a number"),
        ("x,y\n1,1_0\n", "not a number"),
        ("x,y\n1,\n", "missing"),
        ("x,y\n1,-3\n", "-3 is below 0"),
        ("x,y\n1,5,2,5\n", "4 values under 2"),
        ("x\ty\n1\t1,234\n", "decimals or thousands"),
        ("x;y\n1,5;2.5\n", "decimal"),
    ],
)
def test_errors_name_the_line_and_the_value(write, text, message):
    with pytest.raises(InputError, match=message):
        table = Table.read(write(text), ["x", "y"])
        table.floats("y", low=0)
        table.floats("x")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp1251") for name in ("Москва", "Станция Волгоград", "Уфа", "Київ")),
        *((name, "cp1250") for name in ("Łódź", "Wrocław", "Białystok")),
        *((name, "gbk") for name in ("北京", "敦煌气象站", "上海")),
        *((name, "shift_jis") for name in ("東京", "つくば観測所", "大阪")),
        *((name, "cp1256") for name in ("القاهرة", "الرياض")),
        ("Αθήνα", "cp1253"),
        ("ירושלים", "cp1255"),
        ("서울 관측소", "cp949"),
        ("台北氣象站", "big5"),
        *((name, "cp1252") for name in ("São João", "Þórshöfn þýðing", "« été » à Nîmes", "Jyväskylä", "¿Cuál?")),
        *((name, "cp1252") for name in ("5 m³/h, 2 Nm³h, ±½°", "£500, 3 €/m²", "“Évora”…", "Tromsø, Größe")),
    ],
)
def test_a_name_in_a_code_page_among_many_numbers(write, name, encoding):
    text = f"Site,{name}\ntime,dni\n" + "2002-01-01 12:00,812.5\n" * 500
    assert read_text(write(text.encode(encoding))) == text
