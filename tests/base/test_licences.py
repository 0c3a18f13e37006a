import re

import pytest

from windapp.base.licences import required_libraries, third_party_licences


@pytest.fixture(scope="module")
def texts():
    return {licence.title: licence.read() for licence in third_party_licences()}


def test_qt_comes_first_with_the_lgpl_and_the_gpl_that_it_extends(texts):
    assert next(iter(texts)) == "Qt"
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["Qt"]
    assert "GNU GENERAL PUBLIC LICENSE" in texts["Qt"]


def test_libraries_include_indirect_ones_and_no_development_tools():
    names = set(required_libraries())
    assert {"numpy", "typst", "lxml", "pillow", "pydantic-core"} <= names
    assert not {"pytest", "ruff", "pyinstaller", "windapp"} & names


def test_every_entry_has_a_licence_text_and_not_only_its_name(texts):
    assert [title for title, text in texts.items() if len(text) < 400] == []


def test_a_librarys_own_licence_comes_before_those_of_the_code_within_it(texts):
    (numpy,) = (text for title, text in texts.items() if title.startswith("numpy "))
    assert "NumPy Developers" in numpy[:100]


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("Python", "PYTHON SOFTWARE FOUNDATION LICENSE"),
        ("Example records", "brightwind"),
        ("Fonts", "Open Font License"),
    ],
)
def test_bundled_fonts_and_data_are_credited(texts, title, words):
    assert words.casefold() in texts[title].casefold()


def test_code_compiled_into_a_library_is_listed_with_its_licence(texts):
    (typst,) = (text for title, text in texts.items() if title.startswith("typst "))
    assert re.search(r"^serde [\d.]+: MIT OR Apache-2.0$", typst, re.MULTILINE)
