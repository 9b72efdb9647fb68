"""The dashboard in Chromium, used as a person would: by the names of its controls."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from epidash import Scenario

WIDE, LAPTOP, NARROW = {"width": 1440, "height": 900}, {"width": 1280, "height": 720}, {"width": 390, "height": 844}
# These fill in after the answer, and cost most of the work. Their requests are held back until a test waits for them.
BACKGROUND = ["plane", "trust", "gain"]
_HOLD = """
  const sendNow = window.fetch;
  window.fetch = async (address, request) => {
    const held = () => window.held.includes(String(address).split("/").pop()) && !request.signal.aborted;
    while (held()) await new Promise((resume) => setTimeout(resume, 100));
    return sendNow(address, request);
  };"""
_IDLE = """(ignored) => {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const busy = shown(".pane[aria-busy=true]").filter((pane) => !ignored.includes(pane.id.replace("pane-", "")));
  const drawing = !window.Plotly || shown(".plot:has(> :not([data-config])):not(:has(.main-svg))").length;
  if (document.body.dataset.inputs !== "accepted" || busy.length || drawing) window.idleSince = 0;
  else window.idleSince ||= performance.now();
  return window.idleSince && performance.now() - window.idleSince > 150;
}"""

_CHARTS_FIT = """() => [...document.querySelectorAll(".js-plotly-plot")]
  .filter((plot) => plot.checkVisibility())
  .every(({ _fullLayout: drawn, clientWidth, clientHeight }) =>
    Math.abs(drawn.width - clientWidth) + Math.abs(drawn.height - clientHeight) < 3)"""


class NoBrowserError(Exception):
    pass


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        names = [os.environ.get("EPIDASH_BROWSER", ""), "chromium", "chromium-browser", "google-chrome"]
        found = [*filter(None, map(shutil.which, names)), playwright.chromium.executable_path]
        if not Path(found[0]).exists():
            raise NoBrowserError(
                "no Chromium found: install one, run `playwright install chromium`, or set EPIDASH_BROWSER"
            )
        yield playwright.chromium.launch(executable_path=found[0], args=["--disable-background-networking"])


class Dashboard:
    """`complaints` collects console errors, dialogs, and requests to any other host."""

    def __init__(self, browser, url, viewport=WIDE, locale="en-GB", held=BACKGROUND):
        self.url, self.complaints, self.held = url, [], list(held)
        self.page = page = browser.new_context(viewport=viewport, locale=locale, reduced_motion="reduce").new_page()
        page.add_init_script(f"window.held = {self.held};{_HOLD}")
        page.set_default_timeout(40_000)
        page.on("console", lambda message: message.type == "error" and self.complaints.append(message.text))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("dialog", lambda dialog: (self.complaints.append(dialog.message), dialog.dismiss()))
        page.on(
            "request", lambda sent: sent.url.startswith((url, "blob:", "data:")) or self.complaints.append(sent.url)
        )

    def settle(self, *also):
        """Waits for everything on view, but for the panes that are held back and not named."""
        also += ("plane",) * ("gain" in also)
        held = [name for name in self.held if name not in also]
        self.page.evaluate(f"window.idleSince = 0; window.held = {held}")
        self.page.wait_for_function(_IDLE, arg=held, timeout=180_000, polling=100)
        self.page.evaluate(f"window.held = {self.held}")
        return self

    @contextmanager
    def holding(self, part):
        """The part's request waits for the end of the block."""
        self.page.evaluate(f"window.held = {[*self.held, part]}")
        yield self
        self.settle()

    def as_if_unsolved(self):
        """Each answer then has a request of its own, whatever the server has solved for other tests."""
        self.page.route(
            "**/_ask/inputs", lambda route: route.continue_(post_data=route.request.post_data_json | {"leading": {}})
        )
        return self

    def open(self, fragment="", settled=True):
        self.page.goto(self.url + fragment)
        return self.settle() if settled else self

    def named(self, role, name, exact=True):
        return self.page.get_by_role(role, name=name, exact=exact)

    def press(self, name, role="button", exact=True):
        """Without waiting for the answer."""
        self.named(role, name, exact).click()
        return self

    def click(self, name, role="button"):
        return self.press(name, role).settle()

    def tabs(self, *names):
        for name in names:
            self.click(name, "tab")
        return self

    def enter(self, name, text):
        """Without waiting for the answer."""
        self.named("textbox", name).fill(text)
        self.named("textbox", name).press("Enter")
        return self

    def type(self, name, text):
        return self.enter(name, text).settle()

    def pick(self, name, option):
        """Without waiting for the answer."""
        self.named("combobox", name).click()
        self.named("option", option, exact=False).first.click()
        return self

    def choose(self, name, option):
        return self.pick(name, option).settle()

    def every_view(self):
        """Opens each tab and each tab within it, whatever they are called, and yields its place."""
        for tab in self.page.locator(".tabs-tab > [role=tablist] > [role=tab]").all():
            tab.click()
            inner = self.settle().page.locator("[role=tabpanel] [role=tab]:visible").all()
            for each in inner or [tab]:
                each.click()
                self.settle(*BACKGROUND)
                yield self.page.url.partition("&")[2] or "tab=plan"

    def resize(self, viewport):
        self.page.set_viewport_size(viewport)
        self.page.wait_for_function(_CHARTS_FIT, polling=100)
        return self

    def layout_faults(self):
        """Those that last: Plotly lays a chart out twice after a change of size."""
        inspect = Path(__file__).with_name("inspection.js").read_text(encoding="utf-8").rstrip(";\n")
        for _ in range(3):
            if not self.page.evaluate(inspect):
                return []
            self.page.wait_for_timeout(1000)
        return self.page.evaluate(inspect)

    def brief(self, button="Get the brief"):
        """The text of the brief, as a browser shows it."""
        content = self.download(self.named("button", button))[1].decode()
        page = self.page.context.new_page()
        page.set_content(content)
        text = page.inner_text("body")
        page.close()
        return text

    @property
    def scenario(self):
        return Scenario.from_link(self.page.url)

    @property
    def fragment(self):
        return self.page.url.removeprefix(self.url)

    def drag(self, name, pixels):
        box = self.named("slider", name).bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=5)
        self.page.wait_for_timeout(80)
        self.page.mouse.up()
        return self

    def upload(self, button, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.named("button", button).click()
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        self.page.wait_for_timeout(300)
        return self.settle()

    def download(self, control):
        with self.page.expect_download(timeout=60_000) as started:
            control.click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()

    def save(self, what):
        self.page.locator(".toolbar summary").click()
        return self.download(self.named("button", what, exact=False))

    def chart(self, name, part="data"):
        return self.page.locator(f"#chart-{name} .js-plotly-plot").evaluate(f"(plot) => plot.{part}")

    def text(self, selector="main"):
        return self.page.locator(selector).inner_text()
