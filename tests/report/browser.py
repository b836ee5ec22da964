"""Reading a report that is open in Chromium."""


def rows(page, selector):
    """The texts of the cells in each row."""
    script = "all => all.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.eval_on_selector_all(f"{selector} tr", script)


def text(page, selector):
    """What shows, on one line and with plain minus signs."""
    return " ".join(page.inner_text(selector).split()).replace("\N{MINUS SIGN}", "-")


def boxes(page, selector):
    """Where each element is drawn, in pixels."""
    return page.eval_on_selector_all(selector, "all => all.map(e => e.getBoundingClientRect())")


def labels(page):
    """The names on the map."""
    return sorted(page.locator("#labels text").all_text_contents())


def pick(page, address):
    """Pick by the page's address, and wait until the map has been drawn."""
    page.evaluate(
        """address => new Promise(done => {
            addEventListener("hashchange", () => done(), { once: true });
            location.hash = address;
        })""",
        address,
    )
