"""Clicks through the classroom page in headless Chromium."""

import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select

from program import AWKWARD, EXAMPLE, ProgramTest

# Every pseudo-derivation up to a depth, through the page's own two judges.
CENSUS = """
function* forests(steps, depth) {
  if (steps.length === 0) return yield [];
  if (depth === 0) return;
  for (const first of trees(steps[0].state, depth - 1, Machine.cells))
    for (const rest of forests(steps.slice(1), depth)) yield [{...steps[0], ...first}, ...rest];
}
function* trees(state, depth, cells) {
  for (let cell = 0; cell < cells; cell++)
    for (const {steps, haltsOn} of Machine.options(state))
      for (const children of forests(steps, depth)) yield {state, cell, haltsOn, children};
}
const counts = {models: 0, derivations: 0, c_models: 0, missed: 0, false_alarms: 0};
for (const tree of trees(DATA.machine.start, arguments[0], DATA.startCell ? 1 : Machine.cells)) {
  const [honest, caught] = [faultsOf(tree).length === 0, accusationOf(tree) !== null];
  counts.models++;
  counts.derivations += honest;
  counts.c_models += caught;
  counts.missed += !honest && !caught;
  counts.false_alarms += honest && caught;
}
return counts;
"""


class Page(ProgramTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless disable-gpu disable-quic no-first-run disable-sync "
                     "disable-background-networking disable-component-update "
                     "disable-dev-shm-usage").split():
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, *words, width=1280):
        self.slatm("explain", *words, "-o", "page.html")
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 720, "deviceScaleFactor": 1, "mobile": False})
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.browser.get((self.folder / "page.html").as_uri())

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        urls = {event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual(urls - {"data:,"}, {(self.folder / "page.html").as_uri()})

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector, index=0):
        element = self.all(selector)[index]
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def text(self, selector):
        return " ".join(each.get_attribute("textContent").strip() for each in self.all(selector))

    def test_stepping_through_the_derivation_by_mouse_and_keyboard(self):
        self.open(EXAMPLE)
        self.assertEqual(self.text("#tape b"), "_ _")
        self.one("#run-stepper .next").click()
        self.assertEqual((self.text("#tape b"), self.text("#tape .head small")), ("a _", "▲1"))
        self.assertEqual(self.text("#diagram .node.lit"), "∃ q1")
        ActionChains(self.browser).send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT).perform()
        self.assertEqual(self.text("#tape b"), "b _")
        self.assertIn("this branch succeeds", self.text("#run-caption"))

    def test_pointing_at_a_node_lights_its_cells_and_its_rule(self):
        self.open(EXAMPLE)
        ActionChains(self.browser).move_to_element(self.one("#heap-tree .a1")).perform()
        self.assertEqual(self.text("#heap-cells .lit"), "ℓ5 ↦ (nil, 'a', 1, ℓ8)")
        self.assertEqual(self.text("#heap-rules .rule > span"), "(8)")
        self.one("#heap-switch button", 1).send_keys(Keys.ENTER)
        self.browser.execute_script("arguments[0].focus()", self.one("#heap-tree .a2"))
        self.assertEqual(len(self.all("#heap-cells .lit")), 3)
        self.assertEqual(len(self.all("#heap-rules .rule")), 3)

    def test_each_cheat_is_followed_down_to_the_offending_node(self):
        self.open(EXAMPLE)
        self.assertIn("does not satisfy", self.text("#gallery .accusation"))
        for tab, condition, last_rules in ((1, "I:", ["(17)"]), (2, "II:", ["(27)", "(leaf-read)"]),
                                           (3, "III:", ["(33)", "(leaf-read)"])):
            self.one("#gallery-tabs button", tab).click()
            self.assertEqual(self.text("#gallery .judgement b"), condition)
            self.assertEqual(self.text("#gallery .rule > span"), "(34)")
            self.one("#gallery input").send_keys(Keys.END)
            self.assertIn(self.text("#gallery .rule > span"), last_rules)
            self.assertIn("Caught!", self.text("#gallery .step"))
            self.assertEqual(len(self.all("#gallery .node.lit")), 1)
        self.assertNotIn("[object", self.text("main"))

    def test_trying_to_cheat(self):
        self.open(EXAMPLE)
        self.assertIn("does not catch", self.text("#by-rules"))
        self.one("#cell-3").send_keys(Keys.ARROW_DOWN)
        self.assertIn("I at q2", self.text("#by-machine"))
        self.assertEqual(self.text("#by-rules .path span"), "34 11 14 16 17")
        self.one("#cheat-presets button").click()
        Select(self.one("#move-2")).select_by_visible_text("(c, c, →) q2")
        self.assertIn("II at q0", self.text("#by-machine"))
        self.assertIn("They agree", self.text("#agreement"))

    def test_the_pages_judges_agree_with_the_engine_on_every_small_tree(self):
        for words in ([EXAMPLE], [EXAMPLE, "--variant", "printed"],
                      ["examples/there-and-back.atm", "-N", 2, "--without", "last-write"],
                      ["examples/forall-exists.atm", "--without", "leaf-read"]):
            self.open(*words)
            counts = self.report("check", *words, "--depth", 4, status=(0, 1))["counts"]
            self.assertEqual(self.browser.execute_script(CENSUS, 4),
                             {key: int(count) for key, count in counts.items()})

    def test_the_verdict_and_the_plot(self):
        self.open(EXAMPLE)
        self.assertEqual(self.text("#counts tr:last-child td"), "4 307 1 306 0 0")
        self.assertEqual(self.text("#verdict h3 .good"), "holds holds")
        self.assertEqual(len(self.all("#plot polyline")), 3)
        self.assertIn("17,029", self.text("#growth"))

    def test_the_printed_rules_show_what_slips_through(self):
        self.open("examples/wishful.atm", "--variant", "printed", width=375)
        self.assertIn("The repair that stops it: last-write", self.text("#slips"))
        self.assertEqual(self.text("#verdict h3 .bad"), "fails fails")
        self.one("#cheat-presets button", -1).click()
        self.assertIn("slipped through", self.text("#agreement"))
        self.assertLessEqual(self.browser.execute_script("return document.body.scrollWidth"), 375)

    def test_awkward_names_stay_text(self):
        self.open(self.write("<i>m.atm", AWKWARD))
        self.assertIn("∃ </script> reads _", self.text("#run-caption"))
        self.assertIn("<i>m.atm", self.text("#facts"))
        self.assertIn('(", 1)', self.text("#run-tree"))
        self.assertIn("a_b%", self.text("#heap-rules"))
        self.assertEqual((len(self.all("script")), len(self.all("i"))), (2, 0))

    def test_a_large_derivation_and_a_machine_without_models_get_notes(self):
        self.open("examples/palindrome.atm", "--input", "abbaabba")
        self.assertIn("so the drawing leaves some out", self.text("#machine"))
        self.one("#run-stepper input").send_keys(Keys.END)
        self.assertIn("this branch succeeds", self.text("#run-caption"))
        self.open(self.write("m.atm", "alphabet: a\nstart: q\nexistential: q\n"))
        self.assertIn("has no move", self.text("#run-caption"))
        self.assertIn("no tree to edit", self.text("#cheat"))
