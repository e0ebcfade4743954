"""How soon the page of `explore` shows a new result, from a change of the quota to the next frame."""

import statistics
import tempfile
from pathlib import Path

import exactvote as ev
from tests.benchmarks.measure import duration, header, row
from tests.benchmarks.walks import unit

TIMED = """async (quota) => {
  const [start, frame] = [performance.now(), () => new Promise(requestAnimationFrame)];
  set({ quota });
  while (document.body.dataset.state === "counting") await frame();
  await frame();
  return document.body.dataset.state === "counted" ? (performance.now() - start) / 1000 : null;
}"""


def run(_):
    from playwright.sync_api import sync_playwright

    from tests.page.browser import executable, fragment

    def listed(weights):
        return fragment([(at, weight, "") for at, weight in enumerate(weights)], weights="votes")

    links = {
        "the EU-27 under Lisbon": "#body=eu27-2026",
        "the Electoral College": "#body=us-electoral-college-2024",
        "36 members with any weights": listed([10**18 + 3**at for at in range(36)]),
        "300 members with weights 1 and 2": listed([1 + at % 2 for at in range(300)]),
    }
    walk = unit()
    header("game", "median update", "slowest", "walks")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        ev.explore(output=Path(folder, "page.html"))
        browser = playwright.chromium.launch(executable_path=executable())
        for what, link in links.items():
            page = browser.new_page()
            page.goto(Path(folder, "page.html").as_uri() + link)
            page.wait_for_selector("[data-state=counted]")
            times = [page.evaluate(TIMED, f"{50 + step / 2}%") for step in range(9)]
            median = statistics.median(times)
            row(what, duration(median), duration(max(times)), f"{median / walk:.2g}")
    return True
