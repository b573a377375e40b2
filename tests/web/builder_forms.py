"""Filling in the builder's form as a browser without JavaScript does."""

import re
from html import unescape
from html.parser import HTMLParser

from tests.web.running import settled


class _Boxes(HTMLParser):
    """What a browser would send of the form with this action."""

    def __init__(self, html, action):
        super().__init__()
        self.sent, self._action, self._within, self._open = {}, action, False, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self._within = bool(re.fullmatch(self._action, given.get("action", "")))
            if self._within:
                self.address = given["action"]
        elif self._within and tag in ("select", "textarea"):
            self._open = tag, self.sent.setdefault(given["name"], [])
            self._open[1].append("")
        elif self._within and tag == "option" and "selected" in given:
            self._open[1][-1] = given["value"]
        elif self._within and tag == "input" and given.get("type") != "file":
            sent = given.get("type") != "checkbox" or "checked" in given
            self.sent.setdefault(given["name"], []).extend([given.get("value") or ""] * sent)

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._open[1][-1] += data.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


def boxes(response, action=r"/drafts/[\w-]+"):
    return _Boxes(response.text, action)


def press(client, response, do="save", typed=None, files=None):
    """`typed` is by the key of the file, such as "given.masses"."""
    form = boxes(response)
    data = form.sent | {f"set.{key}": value for key, value in (typed or {}).items()} | {"do": do}
    return client.post(form.address, data=data, files=files)


def submit(client, response, action, files=None, **typed):
    form = boxes(response, f".*/{action}")
    return settled(client, client.post(form.address, data=form.sent | typed, files=files))


def words(response):
    text = re.sub(r"<style>.*?</style>|<[^>]*>", " ", response.text, flags=re.DOTALL)
    return " ".join(unescape(text).split())
