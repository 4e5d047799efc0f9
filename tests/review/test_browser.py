"""The page, driven in a real Chromium. Set CHROMIUM to name one that is not on the PATH."""

import json
import os
import re
import shutil
from urllib.parse import urlsplit

import pytest

import tokid

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The window coordinates just inside the two ends of some words, wherever the text nodes divide.
FIND_WORDS = """(words) => {
    const root = document.getElementById("text");
    const box = (from, to) => {
        const range = document.createRange();
        const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
        for (let seen = 0; walker.nextNode(); seen += walker.currentNode.length) {
            const node = walker.currentNode;
            if (from >= seen && from < seen + node.length) range.setStart(node, from - seen);
            if (to > seen && to <= seen + node.length) range.setEnd(node, to - seen);
        }
        return range.getBoundingClientRect().toJSON();
    };
    const start = root.textContent.indexOf(words);
    return box(start, start + words.length);
}"""

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """Open a tab. The test fails if a script throws, or if anything is fetched from elsewhere."""
    context = browser.new_context(viewport={"width": 1360, "height": 820})
    errors, hosts = [], set()
    context.on("weberror", lambda event: errors.append(event.error))
    context.on("request", lambda request: hosts.add(urlsplit(request.url.removeprefix("blob:")).hostname))

    def open_tab(server):
        page = context.new_page()
        page.goto(server.address)
        page.locator("#sheet:visible, #welcome:visible, #empty:visible").wait_for()
        return page

    yield open_tab
    context.close()
    assert (errors, hosts) == ([], {"127.0.0.1"})


@pytest.fixture
def serve(launch, tmp_path):
    def start(*texts):
        corpus = tmp_path / "texts.jsonl"
        corpus.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
        return launch(tmp_path / "p.review", corpus, "--labels", "firm,place")

    return start


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def saved(page, server, document=1):
    """What the server holds once the page says that it is saved, cut from the text by Python's offsets."""
    expect(page.locator("#save-state")).to_have_text("Saved")
    record = server.api.get(f"documents/{document}").json()
    return [(record["text"][span["start"] : span["end"]], span["label"]) for span in record["spans"] or []]


def drag_over(page, words):
    box = page.evaluate(FIND_WORDS, words)
    middle = box["top"] + box["height"] / 2
    page.mouse.move(box["left"] + 2, middle)
    page.mouse.down()
    page.mouse.move(box["right"] - 2, middle, steps=3)
    page.mouse.up()


def test_from_label_names_to_a_model_that_suggests(launch, visit, tmp_path):
    server = launch(tmp_path / "new.review")
    page = visit(server)
    page.get_by_label("Label names").fill("firm, place")
    press(page, "Enter")
    page.locator("#empty-add").click()
    page.get_by_label("Text to add").fill("\n".join(f"Acme opens in Oslo on day {day}" for day in range(8)))
    page.get_by_label("Make one document of").select_option("lines")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#queue li")).to_have_count(8)

    for accepted in range(1, 6):
        expect(page.locator("#document-state")).to_have_text(re.compile("Unlabelled|Suggested"))
        press(page, "ArrowRight 1 ArrowRight ArrowRight ArrowRight 2 Enter")
        expect(page.locator("#progress-note")).to_have_text(f"{accepted} of 8 accepted")
    expect(page.locator("#model-state")).to_have_text("Up to date")
    expect(page.locator("#document-state")).to_have_text("Suggested")
    press(page, "r")
    expect(page.locator("#text mark")).to_have_text(["Acme", "Oslo"])
    press(page, "Enter")
    expect(page.locator("#progress-note")).to_have_text("6 of 8 accepted")
    expect(page.locator("#chart circle title").last).to_have_text("2 of 2 suggested spans right, 0 missed")

    press(page, "e")
    for name in ("corpus", "model"):
        with page.expect_download() as download:
            page.get_by_label(f"Download the {name}").click()
        download.value.save_as(tmp_path / download.value.suggested_filename)
    assert len(tokid.read_corpus(tmp_path / "new.jsonl")) == 6
    assert [span.text for span in tokid.load(tmp_path / "new.tokid").tag("Acme opens in Oslo")] == [
        "Acme",
        "Oslo",
    ]


def test_every_correction_by_keyboard(serve, visit):
    server = serve("The Acme Tool Works opens in Oslo\nand in Bergen", "Another text")
    page = visit(server)
    steps = [
        ("ArrowRight ArrowRight Shift+ArrowRight 2", [("Acme Tool", "place")]),
        ("1", [("Acme Tool", "firm")]),
        ("Shift+ArrowRight", [("Acme Tool Works", "firm")]),
        ("Alt+ArrowLeft", [("The Acme Tool Works", "firm")]),
        ("ArrowDown ArrowRight ArrowRight 2", [("The Acme Tool Works", "firm"), ("Bergen", "place")]),
        ("k Delete", [("Bergen", "place")]),
        ("Control+z Control+z", [("The Acme Tool Works", "firm")]),
        ("Escape ArrowRight ArrowRight 2", [("The", "firm"), ("Acme", "place"), ("Tool Works", "firm")]),
        ("Control+z Control+z Control+Shift+z", [("The Acme Tool Works", "firm")]),
        ("j l s h o p Enter", None),
    ]
    for keys, spans in steps:
        press(page, keys)
        assert spans is None or saved(page, server) == spans, keys
    expect(page.locator("#text mark")).to_have_attribute("data-label", "shop")

    press(page, "Enter")
    expect(page.locator("#text")).to_have_text("Another text")
    press(page, "Control+z")
    expect(page.locator("#document-state")).to_have_text("Edited")
    assert saved(page, server) == [("The Acme Tool Works", "shop")]
    assert server.api.get("project").json()["counts"] == {"open": 2, "accepted": 0, "skipped": 0}


def test_the_mouse_gives_right_offsets_among_emoji_right_to_left_text_and_markup(serve, visit):
    text = "👩‍👩‍👧 𝒳 cafe\u0301 Acme Works opens\nافتتحت 😀 في القاهرة اليوم\n"
    text += "<b id=bold>Oslo</b> &amp; <img src=x>"
    server = serve(text)
    page = visit(server)
    drag_over(page, "cme")
    page.locator("#popover").get_by_role("button", name="firm").click()
    for words in ("القاهرة", "Oslo"):
        drag_over(page, words)
        press(page, "2")
    assert saved(page, server) == [("Acme", "firm"), ("القاهرة", "place"), ("Oslo", "place")]

    page.locator("#text mark", has_text="Acme").click()
    page.locator(".handle[data-edge=end]").hover()
    target = page.evaluate(FIND_WORDS, "Works")
    page.mouse.down()
    page.mouse.move(target["right"] - 4, target["top"] + 8, steps=3)
    page.mouse.up()
    press(page, "j Shift+ArrowLeft")  # leftwards is onwards in Arabic
    assert saved(page, server) == [("Acme Works", "firm"), ("القاهرة اليوم", "place"), ("Oslo", "place")]

    assert page.locator("#text").text_content() == text
    expect(page.locator("#bold, img[src=x]")).to_have_count(0)


def test_two_tabs_cannot_overwrite_each_other_in_silence(serve, visit):
    server = serve("Acme opens in Oslo")
    first, second = visit(server), visit(server)
    press(first, "ArrowRight 1")
    assert saved(first, server) == [("Acme", "firm")]

    press(second, "ArrowLeft 2")
    expect(second.locator("#only-theirs")).to_have_text("firm Acme")
    press(second, "Enter")
    expect(second.locator("#save-state")).to_have_text("Not saved")
    assert saved(first, server) == [("Acme", "firm")]
    second.get_by_role("button", name="Load the saved version").click()
    expect(second.locator("#text mark")).to_have_text(["Acme"])
    press(second, "2")
    assert saved(second, server) == [("Acme", "firm"), ("Oslo", "place")]

    press(first, "2")
    first.get_by_role("button", name="Overwrite it with mine").click()
    assert saved(first, server) == [("Acme", "place")]


def test_saved_edits_survive_a_kill_and_later_ones_wait_for_the_server(serve, launch, visit, tmp_path):
    server = serve("Acme opens in Oslo")
    page = visit(server)
    press(page, "ArrowRight 1")
    expect(page.locator("#save-state")).to_have_text("Saved")
    server.kill()

    reopened = launch(tmp_path / "p.review")
    assert saved(page, reopened) == [("Acme", "firm")]
    press(page, "Escape ArrowLeft 2")
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    restarted = launch(tmp_path / "p.review", "--port", urlsplit(server.url).port)
    assert saved(page, restarted) == [("Acme", "firm"), ("Oslo", "place")]


def test_references_show_as_fields_that_follow_the_corrections(launch, visit, tmp_path):
    server = launch(tmp_path / "refs.review", "--token", "open-sesame")
    page = visit(server)
    assert "token" not in page.url
    page.get_by_role("button", name="Start from references").click()
    page.locator("#empty-add").click()
    entry = "Lindqvist, M. (2019). Tides of the northern seas. Journal of Marine Research, 12(3), 45-67."
    page.locator("#files").set_input_files({"name": "list.txt", "mimeType": "", "buffer": entry.encode()})
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#fields")).to_contain_text("Lindqvist, M.")

    drag_over(page, "Tides of the")
    press(page, "l n o t e Enter")
    page.get_by_role("button", name="RIS", exact=True).click()
    expect(page.locator("#reference-source")).to_contain_text("TI  - northern seas")
    press(page, "e")
    with page.expect_download() as download:
        page.get_by_label("Download the references").click()
    assert download.value.suggested_filename == "refs.bib"
    assert "{northern seas}" in download.value.path().read_text()
