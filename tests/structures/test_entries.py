"""Lists with one entry or one for each part. The expected values are the rule, written out."""

import pytest
from pydantic import ValidationError

from fastfrag.structures.entries import check_entries, entry_at, spread


@pytest.mark.parametrize(
    ("values", "counts", "expected"),
    [
        ("a", {"storey": 2, "wall": 4}, "a"),
        ("ab", {"storey": 2, "wall": 4}, "b"),
        ("abcd", {"storey": 2, "wall": 4}, "c"),
        ("abc", {"storey": 3, "wall": 3}, "c"),
    ],
)
def test_a_list_is_read_by_the_finest_kind_of_part_that_it_fits(values, counts, expected):
    check_entries("key", values, counts)
    assert entry_at(values, counts, storey=1, wall=2) == expected


def test_a_list_that_fits_no_kind_is_refused_and_never_read():
    counts = {"storey": 3, "wall": 6}
    with pytest.raises(ValidationError, match="give 1, or 3 for each storey, or 6 for each wall"):
        check_entries("key", "ab", counts)
    with pytest.raises(KeyError):
        entry_at("ab", counts, storey=0, wall=0)


def test_two_entries_are_the_outer_and_the_inner_parts_of_a_row():
    check_entries("key", "ab", {"bay": 4}, in_row=True)
    assert spread("ab", 4) == list("abba")
    with pytest.raises(ValidationError, match="has 2 entries; give 1"):
        check_entries("key", "ab", {"bay": 1}, in_row=True)
