"""The records that we may not ship. Downloads go to a server of the test's own, on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

import survkit as sk
from survkit import datasets

COUNTS = datasets.nursing_home_counts()


def stand_in():
    """Invented records in the published file's layout, which give the published counts."""
    rows = [
        f"{row.start + 7} 80 1 0 0 3 {censor}"
        for row in COUNTS.itertuples()
        for censor in [0] * row.deaths + [1] * row.censored
    ]
    rows += ["50 75 0 1 1 4 0"] * (1601 - len(rows))
    return ("A line of preamble, about the study.\n" * 13 + "\n" + "\n".join(rows) + "\n").encode()


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    state = SimpleNamespace(body=stand_in(), status=200, requests=0, release=threading.Event(), stall=False)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            if state.stall:
                state.release.wait(30)
                return
            self.send_response(state.status)
            self.end_headers()
            self.wfile.write(state.body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setattr(datasets, "NURSING_HOME_URL", f"http://127.0.0.1:{running.server_port}/NursingHome.dat")
        monkeypatch.setenv("SURVKIT_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield state
        state.release.set()
        running.shutdown()


def test_nothing_is_fetched_unasked(server):
    with pytest.raises(sk.SurvkitError, match="download=True"):
        datasets.nursing_home()
    assert server.requests == 0


def test_a_download_is_cached(server):
    records = datasets.nursing_home(download=True)
    assert list(records) == datasets.NURSING_HOME_COLUMNS
    assert records.equals(datasets.nursing_home()) and records.equals(datasets.nursing_home(download=True))
    assert (len(records), server.requests) == (1601, 1)


@pytest.mark.parametrize(
    "change",
    [{"body": b"<html>Moved</html>"}, {"body": b""}, {"body": stand_in()[:-400]}, {"status": 404}, {"stall": True},
     {"body": stand_in().replace(b"7 80 1 0 0 3 0", b"7 80 1 0 0 3 1", 1)}],
    ids=["a web page", "empty", "cut short", "not found", "no answer", "one flag changed"],
)  # fmt: skip
def test_a_bad_download_is_refused_and_not_kept(server, monkeypatch, change):
    vars(server).update(change)
    if server.stall:
        monkeypatch.setattr(datasets, "TIMEOUT", 0.2)
    with pytest.raises(sk.SurvkitError, match="not the nursing home data|Could not download"):
        datasets.nursing_home(download=True)
    assert not datasets.cache_file().exists()


def test_exercise_4s_own_layout_is_tried_before_any_guess(server):
    like_records = b"1 2 3 4 5 6 0\n" * 13 + b"\n"
    server.body = like_records + stand_in().split(b"\n", 14)[14]
    assert len(datasets.nursing_home(download=True)) == 1601


def test_a_damaged_cache_is_fetched_again():
    datasets.cache_file().parent.mkdir()
    datasets.cache_file().write_text("1 2 3", encoding="utf-8")
    assert len(datasets.nursing_home(download=True)) == 1601


@pytest.mark.parametrize("name", ["nursing-home-records.csv", "nrshome.dct", "nrshome.dta"])
def test_the_real_records_give_exercise_4s_counts(external, name):
    treated = datasets.nursing_home(external / name).query("rx == 1")
    counts = sk.group(treated["stay"], treated["censor"] == 0, width=100)
    assert counts[list(COUNTS)].to_numpy().tolist() == COUNTS.to_numpy().tolist()
