import pytest

from wearwise.errors import InputError
from wearwise.text import decode, read_text


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
def test_every_usual_encoding_and_line_end_gives_the_same_text(encoding):
    assert decode("Größe;°C\r\n1;2\r3;é\n".encode(encoding)) == "Größe;°C\n1;2\n3;é\n"


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("mode;Износ подшипника насоса, повышенная вибрация и температура", "cp1251"),
        ("mode;ポンプの軸受が摩耗して、振動が大きくなる", "cp932"),
        ("mode;Утечка масла", "cp1251"),
        ("mode;Φθορά του εδράνου της αντλίας και διαρροή λαδιού", "cp1253"),
        ("mode;轴承磨损", "gbk"),
        ("mode;베어링 마모", "cp949"),
        ("mode;Zużycie łożyska, pęknięcie wału, nieszczelność", "cp1250"),
    ],
)
def test_other_scripts_are_recognised_in_their_code_pages(text, page):
    assert decode(text.encode(page)) == text


def test_a_few_chinese_characters_are_not_taken_for_korean():
    with pytest.raises(InputError, match="Chinese or Korean"):
        decode("杜净烦费".encode("gbk"))


def test_one_stray_byte_does_not_spoil_a_utf8_file():
    assert decode("Größe ".encode() + b"Zo\xeb") == "Größe Zoë"


def test_files_that_cannot_be_read_get_plain_messages(tmp_path):
    (tmp_path / "image").write_bytes(bytes(range(256)))
    for path, limit, message in [
        (tmp_path / "absent", 999, "no file"),
        (tmp_path, 999, "folder"),
        (tmp_path / "image", 999, "not a text file"),
        (tmp_path / "image", 100, "larger than the limit"),
    ]:
        with pytest.raises(InputError, match=message):
            read_text(path, limit=limit)
