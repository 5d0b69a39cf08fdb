"""The main dashboard in Firefox."""

import json
import struct
from dataclasses import replace

from chromium import AT_REST, SHOWN
from framed_rows import bundled_case

import pounding_kit as pk
from pounding_kit.model.link import link_code
from pounding_kit.studies.comparison import compare

SENTENCE_BOX = "document.querySelector('.pk-page:not(.pk-opening) .pk-sentence')"


def await_sentence(tab, scenario):
    tab.wait_for(f"{SENTENCE_BOX}.textContent === {json.dumps(compare(scenario).sentence)}")
    tab.evaluate(AT_REST)


def named(selector, words):
    """JavaScript for the first element of that kind that has these words."""
    found = f"[...document.querySelectorAll({json.dumps(selector)})]"
    return f"{found}.find((element) => element.textContent.includes({json.dumps(words)}))"


def test_the_page_opens_plays_and_follows_a_slider(tab, voila):
    pair = pk.paper_pair()
    tab.goto(voila.url)
    await_sentence(tab, pair)
    tab.wait_for(f"{SHOWN}.time > 0")
    picture = "document.querySelector('.pk-animation canvas').toDataURL()"
    tab.wait_for(f"{picture} !== {json.dumps(tab.evaluate(picture))}")

    gap = named(".pk-control", "Gap (mm)")
    tab.click_on(f"{gap}.querySelector('[type=range]')")
    gap_mm = float(tab.evaluate(f"{gap}.querySelector('.widget-readout').value"))
    assert gap_mm > 2 * pair.joint.gap_mm
    await_sentence(tab, replace(pair, joint=replace(pair.joint, gap_mm=gap_mm)))
    tab.press("Home")
    await_sentence(tab, replace(pair, joint=replace(pair.joint, gap_mm=0)))

    assert struct.unpack(">II", tab.screenshot()[16:24]) == (1280, 720)  # the size in a PNG's header


def test_a_link_with_frames_opens_and_its_case_goes_along(tab, voila):
    frames = bundled_case("portal-pair")
    tab.goto(f"{voila.url}/?scenario={link_code(frames)}")
    await_sentence(tab, frames)
    tab.click_on(named(".pk-heading a", "All dashboards"))
    tab.click_on(named(".pk-cards a", "Pounding"))
    await_sentence(tab, frames)


def test_the_harness_hears_an_uncaught_error(tab):
    tab.goto("data:text/html,<script>missing()</script>")
    tab.evaluate("1")
    assert tab.errors.pop() == "ReferenceError: missing is not defined"


def test_the_first_screen_fits_asks_first_and_shows_a_hinges_loop(tab, voila):
    pair = pk.paper_pair()
    tab.goto(f"{voila.url}/?ask&presenter")
    tab.wait_for(f"{SHOWN}?.time === 0 && !{SENTENCE_BOX}.offsetHeight")
    tab.click_on(named(".pk-switch label", "Frames"))
    await_sentence(tab, replace(pair, buildings=list(map(pk.frame_twin, pair.buildings))))
    tab.click_on(named("button", "Show the result"))
    tab.wait_for(f"{SHOWN}.time > 0 && {SENTENCE_BOX}.offsetHeight > 0")
    for part in (".pk-animation canvas", ".pk-headline table", ".pk-timeline"):
        box = tab.evaluate(f"document.querySelector('{part}').getBoundingClientRect().toJSON()")
        assert box["height"] > 150 and box["bottom"] <= 720 and box["right"] <= 1280, part
    tab.click_on("document.querySelector('.pk-hinge')")
    tab.wait_for("document.querySelector('.pk-loop-whole')?.getBoundingClientRect().width > 50")
