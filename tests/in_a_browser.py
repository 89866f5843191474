"""JupyterLab or a plain file server on loopback, and a browser to drive them."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from tempfile import TemporaryDirectory
from threading import Thread
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
FLAGS += ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]  # no other host is reached

RAW_LATEX = re.compile(r"\\\(|\\frac|\\times|\\mathrm|\$|_\{|SETASIDE\d")

PATIENCE = 90_000  # milliseconds

expect.set_options(timeout=PATIENCE)


def listening(runtime):
    """The server's details, once it takes connections. It announces itself a moment before that."""
    with suppress(StopIteration, ValueError, OSError):
        server = json.loads(next(runtime.glob("jpserver-*.json")).read_text(encoding="utf-8"))
        socket.create_connection((server["hostname"], server["port"]), timeout=5).close()
        return server


@contextmanager
def started_lab(tmp_path):
    settings = tmp_path / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True, exist_ok=True)
    every_cell_on_the_page = '{"windowingMode": "none"}'
    (settings / "tracker.jupyterlab-settings").write_text(every_cell_on_the_page, encoding="utf-8")
    places = {"JUPYTER_RUNTIME_DIR": "runtime", "JUPYTER_CONFIG_DIR": "config", "JUPYTER_DATA_DIR": "data",
              "JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}  # fmt: skip
    environment = os.environ | {name: str(tmp_path / place) for name, place in places.items()}
    command = [sys.executable, "-m", "survkit", "lab", "--no-browser", "--allow-root"]
    with (tmp_path / "log").open("wb") as log:
        process = subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not (server := listening(tmp_path / "runtime")):
            assert process.poll() is None and time.monotonic() < deadline, (tmp_path / "log").read_bytes()
            time.sleep(0.1)
        yield SimpleNamespace(process=process, **server)
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(30)
        process.kill()


@pytest.fixture
def lab(tmp_path):
    with started_lab(tmp_path) as server:
        yield server


@contextmanager
def serving(folder):
    """Python's own file server, which sends no special headers. `sent` lists each file's path and size."""
    sent = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def copyfile(self, source, target):
            content = source.read()
            sent.append((self.path, len(content)))
            with suppress(ConnectionError):  # the tab was closed
                target.write(content)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        Thread(target=server.serve_forever).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}/", sent=sent)
        finally:
            server.shutdown()


@contextmanager
def new_browser():
    """A browser that has never been used, with a cache and storage on disk as a student's has."""
    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not chromium:
        assert not os.environ.get("CI"), "CI must install Chromium"
        pytest.skip("neither Chromium nor Chrome is on the PATH")
    options = {"executable_path": chromium, "args": FLAGS, "viewport": {"width": 1366, "height": 768}}
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        sync_playwright() as playwright,
        playwright.chromium.launch_persistent_context(profile, **options) as context,
    ):
        context.set_default_timeout(PATIENCE)
        yield context


@pytest.fixture
def page():
    with new_browser() as browser:
        yield browser.new_page()


def run_all(page, last="exercises done"):
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
    expect(page.locator(".jp-Notebook:visible .jp-Cell").last).to_contain_text(last)


def untypeset(page):
    hidden = "mjx-container, pre, code, script, style, math"
    return page.evaluate(
        """hidden => [...document.querySelectorAll('.jp-RenderedHTMLCommon, main')].map(node => {
            const copy = node.cloneNode(true);
            copy.querySelectorAll(hidden).forEach(part => part.remove());
            return copy.textContent;
        }).join(' ')""",
        hidden,
    )
