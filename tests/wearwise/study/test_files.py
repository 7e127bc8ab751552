import json

import pytest

from wearwise.errors import InputError
from wearwise.examples import example_names, load_example
from wearwise.study import (
    fingerprint,
    format_document,
    load_study,
    parse_study,
    read_document,
    save_study,
)

ODD_NAMES = [
    "No",
    "1",
    "1.10",
    "null",
    "true",
    "~",
    "a: b",
    "#x",
    "2024-01-01",
    "<<",
    "Ωμέγα",
    "=1+1",
]


@pytest.mark.parametrize("suffix", [".json", ".yaml"])
def test_a_saved_study_loads_as_it_was(tmp_path, suffix, breaker):
    breaker["ageing"]["sets"] |= dict.fromkeys(ODD_NAMES, 400)
    breaker["ageing"]["sets"]["Bell"] = {"kind": "gaussian", "mean": 400, "sd": 0.1}
    breaker["actions"]["repair"] = {"duration": 0, "cost": 0}
    breaker["words"] = {name: f"{name}\nsecond line" for name in ODD_NAMES}
    for study in (parse_study(breaker), *map(load_example, example_names())):
        save_study(study, tmp_path / f"study{suffix}")
        loaded = load_study(tmp_path / f"study{suffix}")
        assert loaded == study
        assert list(loaded.ageing.sets) == list(study.ageing.sets)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("syntax", ["json", "yaml"])
def test_any_usual_encoding_is_read(pump, encoding, syntax):
    text = format_document(pump, syntax).replace("\n", "\r\n")
    assert read_document(text.encode(encoding)) == pump


def test_yaml_names_stay_text_and_its_numbers_are_numbers():
    text = b"""
    name: 1.10
    rate: 1e-6
    mission: 24_000
    sets: {No: [0, 010, .5], 1: 2., name: 3}
    rules: [{if: {Wet: No, Grade: 1}, then: True, outcome: null}]
    usual: &usual {duration: 8, cost: 200}
    dear: {<<: *usual, cost: 900}
    """
    assert read_document(text) == {
        "name": "1.10",
        "rate": 1e-6,
        "mission": 24000,
        "sets": {"No": [0, 10, 0.5], "1": 2, "name": 3},
        "rules": [{"if": {"Wet": "No", "Grade": "1"}, "then": "True", "outcome": None}],
        "usual": {"duration": 8, "cost": 200},
        "dear": {"duration": 8, "cost": 900},
    }


def test_json_may_have_comments_and_trailing_commas():
    text = b'// mine\n{"a": "http://x, ]", /* why\n */ "b": [1, 2,], // last\n}'
    assert read_document(text) == {"a": "http://x, ]", "b": [1, 2]}


BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12)
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n", "empty"),
        ('{"a": {"b": 1, "c": "}"},\n "b": 2,\n "a": 3}', "Line 3: “a” is given twice"),
        ("a:\n  b: 1\n  b: 2\n", "Line 3: “b” is given twice"),
        ('{"a": 1\n "b": 2}', "Line 2, column 2: this is not valid JSON"),
        ("a: [1\nb: 2\n", "Line 2, column 2: this is not valid YAML"),
        ("a:\n\tb: 1", "Line 2.*spaces, not tabs"),
        ("a: 1\n---\nb: 2\n", "several YAML documents"),
        ("a: &a [*a]", "nothing before it is marked &a"),
        (BOMB, "aliases stand for over 1,000,000 values"),
        ("[" * 100_000, "nested more than 20 levels"),
        ("- " * 100, "nested more than 20 levels"),
        ("a: " + "x" * 2_000_000, "2 MB at most"),
    ],
    ids=range(12),
)
def test_a_faulty_file_is_refused_with_the_cause(text, words):
    with pytest.raises(InputError, match=words):
        read_document(text.encode())


def test_pasted_spaces_are_forgiven_but_a_doubtful_code_page_is_not_guessed():
    assert read_document("a:\n\xa0\xa0b:\xa01".encode()) == {"a": {"b": 1}}
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_document("name: 中压断路器的触头磨损与检查".encode("gbk"))


def test_one_foreign_word_among_english_ones_with_apostrophes_is_read():
    document = {"name": "Насос", "description": "The maker’s and the operator’s figures"}
    assert read_document(format_document(document).encode("cp1251")) == document


@pytest.mark.parametrize("page", ["cp932", "gb18030"])
@pytest.mark.parametrize("name", ["表示ソフト", "ポンプの軸受", "遮断器", "十字"])
def test_a_few_east_asian_words_are_not_taken_for_accents(name, page):
    document = {"name": name, "description": "The maker’s and the operator’s figures"}
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_document(format_document(document).encode(page))


def test_a_yaml_tag_constructs_nothing():
    assert read_document(b"a: !!python/object/apply:int [1]") == {"a": [1]}


def test_the_fingerprint_follows_every_number_and_no_mere_words(pump, put, paths):
    original = fingerprint(parse_study(pump))
    for path, value in list(paths(pump)):
        if path[-1] in ("failure_rate", "duration", "cost", "nominal", "mission", "value"):
            put(pump, path, value * 1.01)
            assert fingerprint(parse_study(pump)) != original
            put(pump, path, value)
    for path in ("name", "words.a", "states.0.symptoms", "factors.0.words", "repair.rules.0.words"):
        put(pump, path, "said")
    put(pump, "ageing.rules.2.if", {"Temperature": "Cool", "Solids": "Light"})
    assert fingerprint(parse_study(pump)) == original


def test_validate_lists_the_findings_and_fails_on_errors_only(cli, tmp_path, breaker):
    path = tmp_path / "study.json"
    breaker["factors"][0]["nominal"] = 5
    path.write_text(json.dumps(breaker))
    done = cli("validate", path)
    assert (done.code, done.out.splitlines()[-1]) == (0, "The study is valid, with 1 warning.")
    path.write_text(json.dumps(breaker | {"mission": -1}))
    done = cli("validate", path, "--json")
    answer = json.loads(done.out)
    assert (done.code, answer["valid"]) == (1, False)
    assert [each["location"] for each in answer["findings"]] == [
        ["mission"],
        ["factors", 0, "nominal"],
    ]
    done = cli("validate", tmp_path / "none.json")
    assert done.code == 1
    assert "There is no file" in done.out + done.err
