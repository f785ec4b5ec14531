"""Use the server's page in headless Chromium, from the keyboard alone.

    python tests/page.py BINARY [SCREENSHOT]

It needs `pip install playwright`, and `chromium` on the path.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

sys.path.append(str(Path(__file__).resolve().parent.parent / "benches"))
from harness import ORDER_FORM, serve

MARKUP = "<img src=x onerror=alert(1)>"
ESCAPED = MARKUP.replace("<", "&lt;")
OWN_FORM = f"""<template><subform name="form">
  <field name="Name"><caption><value><text>{ESCAPED}</text></value></caption>
    <validate nullTest="error"><message><text name="nullTest">{ESCAPED}!</text></message></validate></field>
  <field name="Pet"><ui><choiceList/></ui><items><text>none</text><text>dog</text></items>
    <event activity="exit"><script>if ($ == "dog") then Breed.presence = "visible" endif</script></event></field>
  <field name="Breed" presence="hidden"/>
  <subform name="Trip"><occur min="0" max="2"/><field name="Town"/>
    <subform name="Stop"><occur min="0" max="-1"/><field name="Hotel"/></subform></subform>
</subform></template>"""


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(150):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"the Tab key never reaches {target}")


def type_in(page, target, text):
    tab_to(page, target)
    for index, part in enumerate(text.split("\t")):
        if index:
            page.keyboard.press("Tab")
        page.keyboard.type(part)


def press(page, name, last=False):
    found = page.get_by_role("button", name=name, exact=True)
    tab_to(page, found.last if last else found)
    page.keyboard.press("Enter")


def sign_in(page):
    expect(page.get_by_label("Bearer token")).to_be_focused()
    page.keyboard.type("wrong\n")
    expect(page.get_by_role("alert")).to_contain_text("not the server's token")
    page.keyboard.type("right\n")
    expect(page.get_by_role("combobox", name="Form")).to_be_focused()


def fill_an_order(page, binary, screenshot):
    def field(label, within=None):
        scope = page.get_by_role("group", name=within, exact=True) if within else page
        return scope.get_by_label(label, exact=True)

    page.keyboard.type("pur")
    expect(page.get_by_role("status")).to_contain_text("Not valid")
    type_in(page, field("Order number"), "PO-10482\t03022026")
    type_in(page, field("Company", "Supplier"), "Example Office Supply\t12 Mill Road\torders@example.com")
    type_in(page, field("Company", "Ship to"), "Example Labs\t400 Harbor Street\t")
    page.keyboard.press("ArrowRight")
    type_in(page, field("Item", "Row 1"), "Mistake\t1\t1")
    for number, row in [(2, "Standing desk\t2\t1149.5"), (3, "Desk lamp\t600\t38.25")]:
        press(page, "Add a row to Items")
        expect(field("Item", f"Row {number}")).to_be_focused()
        type_in(page, field("Item", f"Row {number}"), row)
    press(page, "Remove Row 1")
    expect(field("Item", "Row 1")).to_have_value("Standing desk")
    expect(field("Subtotal")).to_have_value("$25,249.00")
    expect(field("Quantity", "Row 2")).to_have_accessible_description("Order from 1 to 500 of an item.")
    if screenshot:
        page.screenshot(path=screenshot, full_page=True)

    press(page, "Quantity")
    expect(field("Quantity", "Row 2")).to_be_focused()
    page.keyboard.press("Control+a")
    page.keyboard.type("4")
    expect(field("Total")).to_have_value("$2,566.58")
    expect(page.get_by_role("status")).to_have_text("Valid: 1 warning")

    with page.expect_download() as download:
        press(page, "Download the PDF")
    assert download.value.suggested_filename == "purchase-order.pdf"
    saved = subprocess.run([binary, "extract", download.value.path()], capture_output=True, text=True, check=True)
    assert "2566.58" in saved.stdout and "Mistake" not in saved.stdout, saved.stdout


def drop(page, text):
    script = "text => { const it = new DataTransfer(); it.items.add(new File([text], 'own.xdp')); return it; }"
    page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(script, text)})


def fill_a_dropped_form(page):
    drop(page, "no form")
    expect(page.get_by_role("alert")).to_contain_text("form:")
    drop(page, OWN_FORM)
    expect(page.get_by_label(MARKUP)).to_have_accessible_description(MARKUP + "!")
    expect(page.locator("main img")).to_have_count(0)

    expect(page.get_by_label("Breed")).to_have_count(0)
    type_in(page, page.get_by_label("Pet"), "d")
    expect(page.get_by_label("Breed")).to_be_visible()

    for count in (1, 2):
        press(page, "Add a row to Trip")
        expect(page.get_by_label("Town")).to_have_count(count)
    expect(page.get_by_role("button", name="Add a row to Trip")).to_be_hidden()
    press(page, "Add a row to Stop", last=True)
    expect(page.get_by_role("group", name="Trip 2").get_by_label("Hotel")).to_be_focused()
    expect(page.get_by_label("Hotel")).to_have_count(1)


def main(binary, screenshot=None):
    expect.set_options(timeout=20_000)
    with serve(Path(binary), ORDER_FORM.parent, "--token", "right") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1320, "height": 800}, locale="en-US")
        origin, complaints, urls = f"http://127.0.0.1:{server.port}/", [], []
        page.on("pageerror", complaints.append)
        page.on("console", lambda message: "status of 4" in message.text or complaints.append(message.text))
        page.on("request", lambda request: urls.append(request.url))
        page.goto(origin)
        sign_in(page)
        fill_an_order(page, binary, screenshot)
        fill_a_dropped_form(page)
        assert not complaints, complaints
        assert all(url.removeprefix("blob:").startswith((origin, "data:")) for url in urls), urls
    print("the page works")


if __name__ == "__main__":
    main(*sys.argv[1:])
