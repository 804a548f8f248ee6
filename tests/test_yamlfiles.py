import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plantsim.errors import InputError
from plantsim.yamlfiles import read_value, read_yaml, to_yaml


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.yaml").write_bytes(text.encode(encoding))
        return read_yaml(tmp_path / "a.yaml")

    return read


def test_no_surprises_and_they_survive_writing(read):
    values = read("[no, on, 08:00, 010, 1e3, '1e3', 2024-06-15, .nan, 0x10, true, null, -3]").plain()
    assert values == ["no", "on", "08:00", "010", 1000, "1e3", "2024-06-15", ".nan", "0x10", True, None, -3]
    assert read(to_yaml(values)).plain() == values


def test_lines_anchors_and_merges(read):
    root = read("a: &base\n  x: 1\n  y: 2\nb:\n  y: 3\n  <<: *base\n")
    assert root.plain()["b"] == {"x": 1, "y": 3}
    assert [root.nearest(["b", key]).where for key in "xyz"] == ["a.yaml:2", "a.yaml:5", "a.yaml:4"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", ["a:\r\n  b: 5 °C\r\n", "a:\n\tb:\t5 °C\t\n", "a:\n\xa0\xa0b:\xa05\xa0°C\n---\n"])
def test_as_editors_save_it(read, text, encoding):
    assert read(text, encoding).plain() == {"a": {"b": "5 °C"}}


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))
CHAIN = "a0: &a0 []\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(50))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", 'a.yaml:3: "a" is given twice, first on line 1. Keep one.'),
        ("a:\n  b: 1\n\tc: 2", "a.yaml:3: this line is indented with a tab. Use spaces throughout."),
        ("a: {b: 1,5 m}", 'a.yaml:1: the comma splits "1,5 m", since inside { } or [ ] a comma ends'),
        ("a: [0,5, 0,7]", 'a.yaml:1: the comma splits "0,5", since'),
        ("a: [1,500 / kW]", 'a.yaml:1: the comma splits "1,500 / kW", since'),
        ("a: [12,00,000]", 'a.yaml:1: the comma splits "12,00,000", since'),
        ("```yaml\na: 1\n```", "Remove the ``` lines that came with the pasted text."),
        ("a: {b:3 m}", 'a.yaml:1: put a space after the colon in "b:3 m".'),
        ("a:\n  b:3 m\n  c: 1", 'a.yaml:2: put a space after the colon in "b:3 m".'),
        ("a: 1\nb:3\nc: 1", 'Write "key: value", with a space after the colon.'),
        ("a: {b: 1\nc: 2", "Check that each { and [ is closed"),
        ("a: 'b\nc: 2", "A quotation mark is left open."),
        ("a:\n   b: 1\n  c: 2", "Check the indentation: entries of one level start in the same column."),
        ("a: b: c", 'quote text that holds ": "'),
        ("a: @b", "Quote a value that starts with a sign."),
        ('a: "C:\\Users"', "Write file names with / or in single quotes."),
        ('a: "\\UFFFFFFFF"', "a.yaml: a backslash code is not valid. Use single quotes."),
        ("a: \x7f", "a.yaml:1: remove the control character U+007F."),
        ("a: !!python/name:len ''", 'a.yaml:1: tags such as "!!python/name:len" are not read.'),
        ("a: &a [*a]", 'a.yaml:1: "*a" needs a complete "&a" before it.'),
        ("a: {<<: 1}", 'a.yaml:1: "<<" merges mappings. Write "<<: *name".'),
        ("[a]: 1", "a.yaml:1: a key must be a name, not a list or a mapping."),
        ("a: 1\n---\nb: 1", 'a.yaml:2: "---" starts a second document. A file holds only one.'),
        pytest.param(BOMB, "a.yaml:6: more than the limit of 100,000 values", id="bomb"),
        pytest.param(CHAIN, "a.yaml:30: nested deeper than the limit of 30 levels.", id="deep aliases"),
        pytest.param("- " * 5000, "a.yaml:1: nested deeper than the limit of 30 levels.", id="deep"),
        pytest.param("#" * 1_000_001, "the file is larger than the limit of 1 MB.", id="huge"),
    ],
)
def test_errors(read, text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in str(error.value)


@given(st.text("ab1 ,:{}[]&*!<-?|>'\"\\#%\n\t", max_size=30))
def test_any_text_gives_data_or_an_input_error(text):
    with contextlib.suppress(InputError):
        read_value("[" + text, "--set").plain()
