"""The report as a real browser shows it."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from fastfrag.report.page import report_html
from fastfrag.report.wording import figure, percent
from fastfrag.results import Comparison, OwnModelSummary, Proof

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("google-chrome")
    if path is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.mark.parametrize("width", [1200, 380])
def test_the_report_shows_the_answer_first_and_needs_nothing_else(
    browser, surrogate_results, width
):
    results, page = surrogate_results, browser.new_page(viewport={"width": width, "height": 800})
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    address = (results.folder / "report.html").as_uri()
    page.goto(address)
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert complaints == []

    headline, probability = page.locator(".headline"), results.limit_states["collapse"].probability
    assert headline.bounding_box()["y"] < 400
    assert "per earthquake of magnitude 5 to 6.2" in headline.inner_text()
    assert "per year" not in page.inner_text("body")
    for value in (probability.value, probability.low, probability.high):
        assert percent(value) in headline.inner_text()

    sections = page.eval_on_selector_all("section", "all => all.map(s => s.id)")
    assert sections[:4] == ["answer", "structure", "motions", "risk"]
    assert sections[4:] == [
        "sampling",
        "sensitivity",
        "surrogate",
        "demand-model",
        "analyses",
        "study",
    ]
    drawn = page.eval_on_selector_all(
        "figure", "all => all.filter(f => f.firstChild.naturalWidth > 300).map(f => f.className)"
    )
    assert len(drawn) == page.locator("figure").count()
    expected = {"frame", "pushover", "accelerograms", "spectra", "exceedance", "predictions"}
    assert expected | {"convergence", "entropy", "samples"} <= set(drawn)
    assert page.evaluate("document.documentElement.scrollWidth") <= width

    assert page.title() == page.inner_text("h1") == results.title
    assert page.locator("script").count() == 0
    assert "<b>=odd $_$</b>" in page.inner_text("#answer")


def test_a_users_model_and_a_failed_proof_can_be_read_on_a_phone(browser, surrogate_results):
    model = OwnModelSummary(
        dimensions=3,
        length_unit="in",
        direction="x",
        vertical="z",
        floors=[110, 402104],
        floor_places=[(0.0, 0.0), (0.0, 3.5)],
        storey_heights_m=[3.5],
        mass=2.0,
        gravity_load=386.0,
        weight_over_mass_g=0.5,
        has_own_damping=True,
        damping_ratios=[0.0123],
    )
    name = "drifts in the severe part of RSN1158_KOCAELI_DZC180_FILTERED_AND_SCALED"
    comparisons = [
        Comparison(name="periods", difference=1e-9, allowed=0.001),
        Comparison(name=name, difference=0.25, allowed=0.01, peak_drift=0.04),
    ]
    changes = {
        "structure": surrogate_results.structure.model_copy(update={"own_model": model}),
        "proof": Proof(passed=False, comparisons=comparisons),
        "solver_reason": "element odd (<b>frame</b>.tcl, line 7) is not understood",
    }
    page = browser.new_page(viewport={"width": 380, "height": 800})
    page.set_content(report_html(surrogate_results.model_copy(update=changes)))

    facts = page.inner_text("#model-facts")
    for text in ("nodes 110, 402104", "z upwards", "this one axis alone", "0.50 times the weight"):
        assert text in facts
    period = figure(surrogate_results.structure.periods_s[0])
    assert page.inner_text("#modes tbody").split() == ["1", period, "1.23%"]
    assert "<b>frame</b>.tcl, line 7" in page.inner_text("#solver")
    assert "The two do not agree" in page.inner_text("#solver")
    assert page.locator("#proof .over").all_inner_texts() == ["25.0%"]
    for table in ("#model-facts", "#modes", "#proof"):
        box = page.locator(table).bounding_box()
        assert box["x"] + box["width"] <= 380


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (0.09996, "0.100"), (2475.2, "2,480"), (4.316e-4, "4.32e-4")]
)
def test_figures_have_three_digits(value, text):
    assert figure(value, plain=True) == text
