"""Uses the playground in Chromium. UPDATE=1 retakes docs/playground.png, and INHABIT_SCREENSHOTS names a folder for a
picture of each example."""

import base64
import json
import os
import re
import shutil
import subprocess
import zlib
from pathlib import Path

import pytest
from conftest import ROOT, copy_of, run
from playwright.sync_api import expect, sync_playwright
from test_deployment import proxy
from test_docs_page import QUIET

EXAMPLES = sorted((ROOT / "examples/playground").iterdir())
PASSES = "1 match: exhaustive, with no dead arm."
LACKS = "1 match: 1 not exhaustive."
CHECK = re.compile(r"/check\?")
TAG = "<img src=x onerror=alert(1)>"

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@pytest.fixture
def page(browser, url):
    """The open playground. It must not throw, break its policy, open a dialog or ask another host."""
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page, faults = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda it: it.url.startswith("http://127.0.0.1:") or faults.append(it.url))
        visit(page, f"{url}/")
        yield page
        assert faults == []


def settle(page):
    expect(page.locator("#cards")).to_have_attribute("aria-busy", "false")


def visit(page, address):
    page.goto("about:blank")
    page.goto(address)
    settle(page)


def write(page, language, text):
    page.select_option("#language", language)
    page.fill("#text", text)
    settle(page)


def choose(page, file):
    page.select_option("#example", file)
    expect(page.locator("#text")).to_have_value((ROOT / "examples/playground" / file).read_text())
    settle(page)


def add_button(page):
    return page.get_by_role("button", name=re.compile("^Add "))


def add_arms(page):
    add_button(page).first.click()
    settle(page)
    return page.input_value("#text")


def marked(page, tone):
    return "".join(page.locator(f"#backdrop span.{tone}").all_text_contents())


def selection(page):
    return page.locator("#text").evaluate("area => area.value.slice(area.selectionStart, area.selectionEnd)")


def copied(page, button):
    page.get_by_role("button", name=button).click()
    expect(page.get_by_text("Copied", exact=True)).to_be_visible()
    return page.evaluate("navigator.clipboard.readText()")


def outline(page, title):
    """The tree under a title, with a line for each node's name."""
    nodes = page.locator("details", has_text=title).first.locator(".node")
    return nodes.evaluate_all("""nodes => nodes.map(node => {
        let indent = "";
        for (let item = node.parentElement; (item = item.parentElement.closest("li")); ) indent += " ";
        return indent + (node.querySelector("code") ?? node).textContent;
    })""")


def link(url, packed):
    return f"{url}/#language=ocaml&text={base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def test_the_scripts_pass_tsc_and_eslint(tmp_path):
    copy_of("openapi", tmp_path)
    scripts = copy_of("src/http/playground", tmp_path)
    for step in (["install"], ["run", "generate"], ["run", "lint"]):
        run("npm", *step, cwd=scripts)


@pytest.mark.parametrize(
    ("file", "before", "typed", "shown"),
    [
        ("ocaml-zip.ml", "\n  | Cons :", " | Stop : ('a, z) vec", "Stop"),
        ("haskell-family.inhabit", "Lit(int)", "Hole, ", "Hole"),
        ("haskell-family.inhabit", "Lit(int)", "script, ", "script"),
        ("haskell-family.inhabit", "Lit(int)", f"`{TAG}`, ", TAG),
        ("haskell-family.inhabit", "Lit(int)", "`</textarea><script>alert(1)</script>`, ", "</textarea><script>"),
    ],
)
def test_an_edit_gives_a_finding_and_one_click_mends_it(page, file, before, typed, shown):
    choose(page, file)
    expect(page.locator("#status")).to_have_text(PASSES)

    caret = page.input_value("#text").rindex(before)
    page.locator("#text").evaluate("(area, at) => { area.focus(); area.setSelectionRange(at, at); }", caret)
    page.keyboard.type(typed)
    expect(page.locator("#status")).to_have_text(LACKS)
    settle(page)
    assert marked(page, "error").startswith(("function", "match emit"))
    for place in (".finding", ".division .rest", ".tree:has(.clause)", "#backdrop", "#curl"):
        expect(page.locator(place).first).to_contain_text(shown)

    edited = page.input_value("#text")
    assert add_arms(page).count(shown) > edited.count(shown)
    expect(page.locator("#status")).to_have_text(PASSES)
    assert marked(page, "error") == ""
    expect(page.locator("main img, main script")).to_have_count(0)

    page.keyboard.press("Control+z")
    expect(page.locator("#text")).to_have_value(edited)
    expect(page.locator("#status")).to_have_text(LACKS)


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (1280, "dark"), (375, "light"), (375, "dark")])
def test_every_example_fits_the_screen(page, tmp_path, width, scheme):
    page.set_viewport_size({"width": width, "height": 1100})
    page.emulate_media(color_scheme=scheme)
    groups = page.locator("#example optgroup").evaluate_all("groups => groups.map(it => it.label)")
    assert groups == ["OCaml", "Haskell", "Rust", "Java", "TypeScript", "Papers"]
    for example in EXAMPLES:
        choose(page, example.name)
        expect(page.locator(".division, .tree").first).to_be_visible()
        # A textarea that broke its lines elsewhere than the backdrop would have more to scroll.
        for box in ("html", ".output", "#text"):
            assert page.locator(box).evaluate("it => it.scrollWidth <= it.clientWidth"), (example.name, box)
        assert page.locator("#text").evaluate("it => it.scrollHeight <= it.clientHeight"), example.name
        folder = Path(os.environ.get("INHABIT_SCREENSHOTS", tmp_path))
        page.screenshot(path=folder / f"{example.stem}-{width}-{scheme}.png", full_page=True)


def test_the_added_arms_complete_every_example(page):
    completed = 0
    for example in EXAMPLES:
        choose(page, example.name)
        if "not exhaustive" in page.inner_text("#status"):
            add_arms(page)
            assert not re.search("(?i)not exhaustive|not checked|unknown", page.inner_text("#status")), example.name
            completed += 1
    assert completed == 8


def test_the_picture_for_the_manual(page):
    page.set_viewport_size({"width": 1140, "height": 980})
    for drawing in (".division", ".node.fails", ".node.builds"):
        expect(page.locator(drawing).last).to_be_in_viewport(ratio=1)
    picture = ROOT / "docs/playground.png"
    if os.environ.get("UPDATE"):
        page.screenshot(path=picture)
    assert picture.stat().st_size < 160_000


NEW = "| false -> assert false"
INNER = "match 0 with _ -> 1"


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("ocaml", "let f = function true -> 1", f"let f = function true -> 1 {NEW}"),
        ("ocaml", "let f = function\n  | true -> 1 (* | *)\n", f"let f = function\n  | true -> 1 (* | *)\n  {NEW}\n"),
        ("ocaml", "let f = (function\n    true -> 1) (* a *)", f"let f = (function\n    true -> 1\n  {NEW}) (* a *)"),
        ("ocaml", f"let f = function true -> (); {INNER}", f"let f = function true -> (); ({INNER}) {NEW}"),
        ("ocaml", "let f = function true -> try 1 with _ -> 2", f"let f = function true -> (try 1 with _ -> 2) {NEW}"),
        ("ocaml", f"let f = function true -> begin {INNER} end", f"let f = function true -> begin {INNER} end {NEW}"),
        ("ocaml", 'let f = function true -> "😀 match"', f'let f = function true -> "😀 match" {NEW}'),
        (
            "ocaml",
            f"let f (b : bool) = match b with true -> let x = {INNER} in x | exception _ -> {INNER}",
            f"let f (b : bool) = match b with true -> let x = {INNER} in x | exception _ -> ({INNER}) {NEW}",
        ),
        ("notation", "match bool {}", "match bool { _ }"),
        ("notation", "match bool { true /* 😀, */ }", "match bool { true, /* 😀, */ false }"),
        ("notation", "match bool {\n    true // a, }\n}", "match bool {\n    true, // a, }\n    false,\n}"),
        ("notation", "match bool {\n  given true;\n}", "match bool {\n  given true;\n  true,\n}"),
    ],
)
def test_arms_are_added_where_they_belong(page, language, text, expected):
    write(page, language, text)
    assert add_arms(page) == expected
    expect(page.locator("#status")).to_contain_text("exhaustive, with no dead arm")


@pytest.mark.parametrize(
    ("language", "text", "said"),
    [
        ("ocaml", "let f (Some function_) = 1", "cannot take more arms"),
        ("ocaml", "let f x = let (true, _) = x in 1", "cannot take more arms"),
        ("notation", "@3:1 match bool { @4:1 true }", "a span of its own"),
    ],
)
def test_no_arms_are_offered_where_none_can_go(page, language, text, said):
    write(page, language, text)
    expect(page.locator(".completion")).to_contain_text(said)
    expect(add_button(page)).to_have_count(0)


def test_marks_count_characters_and_findings_lead_to_them(page):
    write(page, "ocaml", "let f = function\n(* 😀😀 *) _ -> 1 | (* é😀 *) Some 7 -> 2")
    assert marked(page, "warning") == "Some 7"
    page.get_by_role("button", name="Arm 2 is covered by arm 1").click()
    assert selection(page) == "Some 7"

    write(page, "notation", "/* 😀 */ match boool {}")
    assert marked(page, "error") == "boool"
    expect(page.locator("#cards")).to_contain_text("did you mean `bool`?")


def test_the_drawings_show_the_answer(page):
    rows = page.locator(".division .row:not(.heads)").evaluate_all("""rows => rows.map(row =>
        [...row.querySelectorAll(".takes .chip, .rest .chip")].map(chip => chip.textContent))""")
    assert rows == [["(One, None)"], [], ["(Two, None)"], ["(Two, Some _)"]]
    expect(page.locator(".strand")).to_have_count(3)
    assert outline(page, "is built") == ["(·, ·)", " Two", " Some", "  Skip", "   Zero"]
    expect(page.locator(".clause").last).to_have_text("inhabited(even(z), 'Zero').")

    choose(page, "paper-sums.ml")
    expected = ["(z s, z s, z s) sum", " Base", " Step", "  (z, z s, z) sum", "   Base", "   Step"]
    assert outline(page, "is impossible") == expected


def test_each_goal_is_drawn_below_the_clause_that_leads_to_it(page):
    types = "type _ k = I : int k | J : bool k  type _ q = Q : char q | R : float q"
    write(page, "ocaml", f"{types}  let f : type a. (a k * a q) option -> unit = function None -> ()")
    expected = [" 'a k", "  I", "   int q", "    Q", "    R", "  J", "   bool q", "    Q", "    R"]
    assert outline(page, "is impossible")[1:] == expected
    expect(page.get_by_text("still needs a value of")).to_have_count(2)


def test_clauses_share_a_node_where_the_steps_do_not_tell_them_apart(page):
    even = "type z = Z  type _ s = S  type _ even = Zero : z even | Skip : 'n even -> 'n s s even"
    both = "type some = Even : 'n even -> some  type both = Both of some * z s s s even"
    write(page, "ocaml", f"{even}  {both}  let f : both option -> unit = function None -> ()")
    expected = ["both", " Both", "  some", "   Even", "    'a even", "     Zero, Skip", "  z s s s even"]
    assert outline(page, "is impossible")[:7] == expected


SUM = "opaque Z; enum Sum<'N> { Base -> Sum<Z>, Step(Sum<'N>) -> Sum<['N]> }"
MANY = ", ".join(f"C{number}(bool)" for number in range(120))


@pytest.mark.parametrize(
    ("language", "text", "said"),
    [
        ("notation", f"depth = 0; {SUM} match option<Sum<[int]>> {{ None }}", ["1 unknown", "may be empty"]),
        ("notation", f"depth = 0; {SUM} goal Sum<[int]>;", ["1 goal: 1 unknown"]),
        ("notation", f"enum E {{ {MANY} }} match E {{ C0(true) }}", ["and maybe more", "More may be missing"]),
        ("notation", f"enum E {{ {MANY} }} match E {{ {MANY.replace('bool', '_')} }}", ["and 20 more, not drawn"]),
        ("notation", "match bool { true if guard, _ }", ["if its guard holds"]),
        ("notation", "match bool { true, _ => unreachable }", ["not refuted", "reaches arm 2"]),
        ("notation", "keep_going = true; match boool {} match bool { _ }", ["2 matches: 1 unknown type"]),
        ("ocaml", "let f = function true when g () -> 1 | _ -> 2", ["if its guard holds"]),
        ("ocaml", "type t = A let f () = match M.g () with A -> 1", ["1 assumed", "if its assumptions hold"]),
        ("ocaml", "let f = function M.A -> 1", ["1 skipped", "not checked"]),
        ("ocaml", "let f g = try g () with _ -> 1 | Not_found -> 2", ["1 handler: 1 redundant"]),
        ("ocaml", 'let f = function true -> 1 [@@warning "-8"]', ["switches this off"]),
        ("ocaml", "", ["Nothing to check"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_doubts_and_cuts_are_stated(page, language, text, said):
    write(page, language, text)
    for words in said:
        expect(page.locator(".output")).to_contain_text(words)


def test_it_works_by_keyboard_alone(page):
    def tab_to(target):
        for _ in range(8):
            page.keyboard.press("Tab")
            if target.evaluate("it => it === document.activeElement"):
                return
        pytest.fail(f"Tab does not reach {target}")

    tab_to(page.get_by_label("Example"))
    page.keyboard.press("ArrowDown")
    expect(page.locator("#cards")).to_contain_text("unused alternative")
    tab_to(page.get_by_label("Types and matches"))
    tab_to(page.get_by_role("button", name="Arm 4 is covered"))
    page.keyboard.press("Enter")
    assert selection(page) == "Group [ Dot ]"
    tab_to(add_button(page))
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_have_text("1 match: 1 redundant arm, 1 unused alternative.")


@pytest.mark.parametrize("shell", ["bash", "dash"])
@pytest.mark.parametrize(
    "text",
    ["-n '\"$(touch made)`touch made` \\n %s !! é😀\nEOF\nEOF1\ntouch made\n", "\t\x1b[201~\x031\u202e'\\c%\n\n"],
)
def test_the_curl_command_sends_any_text_as_it_is(page, tmp_path, shell, text):
    write(page, "ocaml", text)
    command = copied(page, "Copy command")
    assert command.replace("\n", "").isprintable()
    sent = subprocess.run([shell, "-c", f"curl() {{ cat; }}\n{command}"], capture_output=True, cwd=tmp_path, check=True)
    assert (sent.stdout.decode(), list(tmp_path.iterdir())) == (text, [])


def test_the_curl_command_gets_the_answer(page):
    choose(page, "rust-slices.inhabit")
    assert json.loads(run("sh", "-c", page.inner_text("#curl")))["matches"][0]["verdict"] == "non_exhaustive"
    choose(page, "paper-machine.inhabit")
    assert json.loads(run("sh", "-c", page.inner_text("#curl")))["goals"][1]["verdict"] == "empty"


def test_a_link_carries_the_text_and_its_language(page):
    text = f"// é😀 &#%+ {TAG}\nmatch bool {{ true }}"
    write(page, "notation", text)
    visit(page, copied(page, "Copy link"))
    expect(page.locator("#text")).to_have_value(text)
    expect(page.locator("#status")).to_have_text(LACKS)

    choose(page, "ocaml-zip.ml")
    assert page.url.endswith("/#example=ocaml-zip.ml")
    page.go_back()
    expect(page.locator("#text")).to_have_value(text)


def test_a_damaged_link_says_so(page, url):
    packed = zlib.compress(b"let f = function true -> 1")
    for address, said in [
        (link(url, packed[:-3]), "cut short or changed"),
        (link(url, packed[:-1] + b"?"), "cut short or changed"),
        (link(url, zlib.compress(b"\xff")), "cut short or changed"),
        (link(url, zlib.compress(b" " * 2**21)), "more than 1 MiB"),
        (f"{url}/#language=ocaml&text=%%%", "cut short or changed"),
        (f"{url}/#language=constructor", "no language"),
        (f"{url}/#example=absent.ml", "no example"),
    ]:
        visit(page, address)
        expect(page.get_by_role("alert")).to_contain_text(said)
        expect(page.locator("#example")).to_have_value("ocaml-even.ml")
    visit(page, link(url, packed))
    expect(page.get_by_role("alert")).to_be_empty()
    expect(page.locator("#status")).to_have_text(LACKS)


def test_an_older_request_is_aborted_and_its_arms_cannot_be_added(page):
    page.route(CHECK, lambda route: None, times=1)
    with page.expect_request(CHECK) as older:
        page.fill("#text", "let f = function true -> 1")
    expect(add_button(page)).to_be_disabled()
    with page.expect_event("requestfailed", lambda request: request == older.value):
        page.fill("#text", "let f = function true | false -> 1")
    expect(page.locator("#status")).to_have_text(PASSES)


FULL = {"status": 503, "detail": "the queue is full", "errors": []}


@pytest.mark.parametrize(
    ("fail", "said"),
    [
        (lambda route: route.abort(), "cannot be reached"),
        (lambda route: route.fulfill(status=503, json=FULL), "(status 503): the queue is full"),
        (lambda route: route.fulfill(status=502, body=TAG), "(status 502): its answer cannot be read"),
        (lambda route: route.fulfill(status=200, body="null"), "(status 200): its answer cannot be read"),
    ],
)
def test_a_failure_is_shown_and_can_be_tried_again(page, fail, said):
    page.route(CHECK, fail, times=1)
    write(page, "ocaml", "let f = function true -> 1")
    expect(page.locator("#status")).to_contain_text(said)
    expect(page.locator(".card, .flagged")).to_have_count(0)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#status")).to_have_text(LACKS)


def test_it_works_through_the_proxy_and_under_a_prefix(page, url, tmp_path):
    with proxy(tmp_path, [url]) as front:
        prefix, requested = f"{front}/tools/inhabit/", []

        def strip(route):
            requested.append(route.request.url)
            route.fulfill(response=route.fetch(url=route.request.url.replace(prefix, f"{front}/")))

        page.route(f"{front}/**", strip)
        visit(page, prefix)
        expect(page.locator(".clause").first).to_be_visible()
        expect(page.locator("#curl")).to_contain_text(f"{prefix}check?")
        assert [address for address in requested if not address.startswith(prefix)] == []
        page.unroute_all(behavior="wait")
