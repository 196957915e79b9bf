import shutil
from urllib.parse import urlencode

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from tests.conftest import AMBIGUOUS, noun_chain

BROWSER, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
pytestmark = pytest.mark.skipif(not (BROWSER and DRIVER), reason="needs chromium and chromedriver")


class Page:
    def __init__(self, address, downloads):
        options = webdriver.ChromeOptions()
        options.binary_location = BROWSER
        for flag in ("headless", "no-sandbox", "disable-background-networking", "window-size=1280,900"):
            options.add_argument(f"--{flag}")
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        self.browser = webdriver.Chrome(options, webdriver.ChromeService(DRIVER))
        self.address, self.downloads = address, downloads

    def open(self, **view):
        self.browser.get("about:blank")
        self.browser.get(f"{self.address}/#{urlencode(view)}")
        self.settle()

    def until(self, condition):
        return WebDriverWait(self.browser, 60, 0.02).until(lambda _: condition())

    def settle(self):
        self.until(lambda: self.all("body[aria-busy=false]"))

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def click(self, selector):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", self.one(selector))
        self.one(selector).click()
        self.settle()

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()
        self.settle()

    @property
    def count(self):
        return int(self.one("#count").text.split()[0].replace(",", ""))


@pytest.fixture(scope="module")
def page(address, tmp_path_factory):
    opened = Page(address, tmp_path_factory.mktemp("downloads"))
    yield opened
    opened.browser.quit()


def test_narrow_undo_and_restore(page):
    page.open(text=AMBIGUOUS)
    assert page.count == 2
    page.click("[data-arc='2:3'] .forbid")
    assert page.count == 1
    page.browser.refresh()
    page.settle()
    assert page.count == 1 and "NP_AJT" in page.one("#diagram").text
    page.click("#undo")
    assert page.count == 2
    page.browser.back()
    page.until(lambda: page.count == 1)


def test_a_huge_count_is_exact_and_falls(page, kwon2006):
    forest = kwon2006.parse(noun_chain(35))
    page.open(text=forest.text, grammar="kwon2006")
    assert page.count == forest.count > 2**53
    word, head = map(int, page.one(".choice").get_attribute("data-arc").split(":"))
    page.click(".choice .require")
    assert page.count == forest.where(word_heads={word: head}).count


def test_forty_words_narrow_to_one_parse_in_a_few_clicks(page):
    page.open()
    Select(page.one("#example")).select_by_visible_text("Forty words")
    assert page.one("#diagram .form").size["height"] >= 17 and len(page.all("#diagram .form")) == 40
    counts = [page.count]
    for button in ("#likely", "#keep", "#undo"):
        page.click(button)
        counts.append(page.count)
    assert counts[0] > 10**11 > counts[1] == counts[3] > counts[2] == 1


def test_the_keyboard_alone(page):
    page.open()
    page.press(AMBIGUOUS, Keys.ENTER)
    while "token" not in (page.browser.switch_to.active_element.get_attribute("class") or ""):
        page.press(Keys.TAB)
    page.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    assert "rule object" in page.one("#detail").text
    while page.browser.switch_to.active_element.text != "Require":
        page.press(Keys.TAB)
    page.press(Keys.ENTER)
    assert page.count == 1
    ActionChains(page.browser).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()
    page.until(lambda: page.count == 2)


def test_the_enter_that_ends_a_syllable_does_not_parse(page):
    page.open()
    page.press("비가 온")
    page.browser.execute_cdp_cmd(
        "Input.imeSetComposition", {"text": "다", "selectionStart": 1, "selectionEnd": 1}
    )
    enter = {"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 229, "text": "\r"}
    page.browser.execute_cdp_cmd("Input.dispatchKeyEvent", enter)
    assert "text=" not in page.browser.current_url
    page.browser.execute_cdp_cmd("Input.insertText", {"text": "다"})
    page.press(Keys.ENTER)
    assert [node.text for node in page.all("#diagram .form")] == ["비가", "온다"]


def test_the_next_parses_mark_their_differences(page):
    page.open(text=AMBIGUOUS)
    page.click("#parses li:nth-child(2) button")
    assert [arc.get_attribute("data-node") for arc in page.all("#diagram .changed")] == ["2"]
    page.click("#morphemes")
    assert len(page.all("#diagram .form")) == 10


def test_an_example_with_crossing_arcs(page):
    page.open()
    Select(page.one("#example")).select_by_visible_text("Latin: a line of Vergil")
    assert page.one("#diagram .crossing")
    page.click("#crossing")
    assert page.count == 0


def test_faults_and_why_not(page):
    page.open(text="나는 고양이을 보았다.")
    assert page.one("#faults u").text == "고양이을" and "고양이를" in page.one("#faults").text
    page.open(text=AMBIGUOUS)
    page.click("#why button")
    assert "a subject needs a predicate" in page.one("#reasons p").text


@pytest.mark.parametrize(("name", "start"), [("conllu", "# sent_id"), ("json", "{"), ("svg", "<svg")])
def test_downloads(page, name, start):
    page.open(text=AMBIGUOUS)
    page.click(f"[data-format={name}]")
    path = page.downloads / f"parse.{name}"
    assert page.until(lambda: path.exists() and path.read_text(encoding="utf-8")).startswith(start)


def test_text_stays_text_and_nothing_comes_from_elsewhere(page):
    text = "<img/src=x> <b>학생가</b> 사과를 예쁘다."
    page.open(text=text)
    assert [node.text for node in page.all("#diagram .form")] == text.split()
    assert not page.all("img")
    loaded = page.browser.execute_script(
        "return performance.getEntriesByType('resource').map(one => one.name)"
    )
    assert loaded and all(name.startswith(page.address) for name in loaded)
    page.open(text="<img/src=x>", grammar="latin")
    assert "'<img/src=x>', is not in the lexicon" in page.one("#error").text
