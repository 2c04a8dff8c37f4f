import os
import shutil

from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def test_try_it_works_without_a_network(url, tmp_path):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page, requested, errors = browser.new_page(), [], []
        page.on("request", lambda request: requested.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"{url}/docs")

        for name, expected in [("check", '"non_exhaustive"'), ("inhabited", "PlusS Plus0"), ("clauses", "'Dot'")]:
            operation = page.locator(f"#operations-checks-{name}")
            operation.locator(".opblock-summary-control").click()
            operation.get_by_role("button", name="Try it out").click(timeout=60_000)
            operation.get_by_role("button", name="Execute").click()
            expect(operation.locator(".live-responses-table")).to_contain_text(expected, timeout=60_000)

        page.screenshot(path=os.environ.get("INHABIT_SCREENSHOT", tmp_path / "docs.png"), full_page=True)
        expect(page.locator(".errors-wrapper")).to_have_count(0)
        assert not errors
        assert all(address.startswith((url, "data:", "blob:")) for address in requested), requested
