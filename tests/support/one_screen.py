"""Finds what is off the screen, clipped or overprinted on a page, and in the words of its charts."""

from chromium import await_rest
from playwright.sync_api import TimeoutError as TooSlow

_FAULTS = """(parts) => {
    const shown = (root, selector) => [...root.querySelectorAll(selector)].filter((each) => {
        const { width, height } = each.getBoundingClientRect();
        return width > 1 && height > 1;
    });
    const name = (each) => `"${each.textContent.slice(0, 30)}"`;
    const faults = [];

    // The box of a chart's words is a little higher than their ink, hence the slack.
    function check(elements, room, slack) {
        const boxes = elements.map((each) => each.getBoundingClientRect());
        boxes.forEach((a, i) => {
            const out = [room.left - a.left, a.right - room.right, room.top - a.top, a.bottom - room.bottom];
            if (Math.max(...out) > slack) faults.push(`${name(elements[i])} is cut off`);
            boxes.slice(0, i).forEach((b, j) => {
                const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
                const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
                if (elements[j].contains(elements[i]) || Math.min(across, down) <= slack) return;
                faults.push(`${name(elements[i])} is on ${name(elements[j])}`);
            });
        });
    }

    const elements = shown(document, parts);
    check(elements, { left: 0, top: 0, right: innerWidth, bottom: innerHeight }, 1);
    for (const each of elements) {
        if (each.matches(".pk-plot")) check(shown(each, "svg text"), each.getBoundingClientRect(), 3);
        else if (each.scrollWidth > each.clientWidth + 1) faults.push(`${name(each)} is too wide`);
    }
    return elements.length ? faults : ["nothing is shown"];
}"""


def await_tidy_screen(page, parts):
    """Fail unless the page comes to rest with all that matches the selector `parts` in plain view."""
    await_rest(page)
    try:
        page.wait_for_function(
            f"(parts) => !({_FAULTS})(parts).length", arg=parts, timeout=15_000, polling=300
        )
    except TooSlow:
        raise AssertionError(page.evaluate(_FAULTS, parts)) from None
