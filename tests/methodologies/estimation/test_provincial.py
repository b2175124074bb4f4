import pytest
from pytest import approx

from mrv.estimates import example, run


@pytest.fixture
def zhejiang():
    return example("zhejiang-2022")


def test_table_9(zhejiang):
    result = run(zhejiang)
    for stream, published in [(result.before, [272.91, 740.88, 1013.79]), (result.after, [198.03, 571.97, 770.00])]:
        figures = [float(term) / 1e4 for term in (stream.incineration, stream.landfill, stream.emissions)]
        assert figures == approx(published, rel=5e-4)


def test_table_2_and_the_sorted_tonnage(zhejiang):
    after = run(zhejiang).after
    published = {
        "paper": 3.54, "textiles": 0.52, "food": 67.13, "wood": 1.42, "garden": 1.03,
        "rubber_leather": 0.56, "plastics": 3.82, "metal": 0.37, "glass": 0.66, "other": 20.93,
    }  # fmt: skip
    assert {kind: 100 * float(share) for kind, share in after.mix.items()} == approx(published, abs=0.05)
    assert after.waste.value == approx(1801.38e4)
    assert after.fossil_fraction.value == approx(0.2630, abs=5e-4)


def test_tonnage_from_population(zhejiang):
    del zhejiang["generation"]["waste_t"]
    assert run(zhejiang).before.waste.value == approx(4427e4 * 1.3 * 365 / 1000, rel=1e-4)


def test_doc_from_the_mix(zhejiang):
    del zhejiang["landfill"]["doc_before_tc_per_t"], zhejiang["landfill"]["doc_after_tc_per_t"]
    result = run(zhejiang)
    assert [result.before.doc.value, result.after.doc.value] == approx([0.136, 0.126], abs=5e-4)


def test_recovered_methane_is_not_emitted(zhejiang):
    zhejiang["landfill"]["methane_recovered_percent"] = 25
    assert run(zhejiang).before.landfill.value == approx(740.88e4 * 0.75)


def test_waste_treated_in_other_ways_is_noted(zhejiang):
    zhejiang["landfill"]["share_percent"] = 35
    assert any(note.en.startswith("5 % of the waste") for note in run(zhejiang).notes)
