"""A real server on the loopback address, in which one pane works until it is stopped."""

import json
import mimetypes
import os
import signal
import subprocess
import sys
import threading
from contextlib import closing
from functools import partial

import pytest
from werkzeug.test import Client as WsgiClient

from epidash.web.hosting.application import create_application
from epidash.web.limits import MOST_RESULTS_AT_ONCE
from epidash.web.protocol import traffic
from tests.servers import DIRECT, Client
from tests.support import ROOT, built_in, wait_until

SERVER = """
import os, time
from epidash import cli, solve
from epidash.runtime.time_limit import check_time
from epidash.web.hosting import server
from epidash.web.protocol import guard
from epidash.web.protocol.panes import Pane
from epidash.web.shell import routes
from tests.support import own, simulate_without_end

def until_stopped(work):
    def answer(_):
        os.write(1, b"began\\n")
        try:
            while True:
                work()
        finally:
            os.write(1, b"ended\\n")
    return Pane("", {}, answer)

routes._PANES["compiled"] = until_stopped(simulate_without_end)
routes._PANES["idle"] = until_stopped(lambda: time.sleep(0.05) or check_time())
guard.MAX_SECONDS, server.warm_up = 3600, lambda: solve(own())
cli.main(["serve", "--no-browser", "--port", "0"])
"""
LINK = built_in().to_link()


@pytest.fixture
def server():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([sys.executable, "-c", SERVER], cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.url, process.lines = next(word for word in process.stdout.readline().split() if "://" in word), []
            threading.Thread(target=lambda: any(map(process.lines.append, process.stdout)), daemon=True).start()
            yield process
        finally:
            process.kill()
            signal.signal(signal.SIGINT, earlier)


def begin(server, pane):
    return Client(server.url).begin(pane, {"link": LINK})


def wait_for(server, word, count):
    wait_until(lambda: server.lines.count(f"{word}\n") == count)


def test_results_never_take_every_thread_and_end_when_their_connections_close(server):
    inputs = partial(Client(server.url).ask, "inputs", {"link": LINK, "leading": {"answer": {}}})
    assert not Client(server.url).ask("answer", {"link": LINK})["failed"] and "answer" in inputs()["answers"]
    connections = [begin(server, "idle") for _ in range(MOST_RESULTS_AT_ONCE - 1)] + [begin(server, "compiled")]
    wait_for(server, "began", MOST_RESULTS_AT_ONCE)
    with closing(begin(server, "idle")) as one_more:
        assert one_more.getresponse().status == 503
    with DIRECT.open(f"{server.url}health", timeout=120) as health:
        assert json.load(health) == {"status": "ok"}
    assert inputs()["link"] == LINK and not inputs()["answers"]
    assert "ended\n" not in server.lines
    for connection in connections:
        connection.close()
    wait_for(server, "ended", MOST_RESULTS_AT_ONCE)
    assert not Client(server.url).ask("answer", {"link": LINK})["failed"]


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_stops_the_requests_and_the_server(server):
    with closing(begin(server, "compiled")):
        wait_for(server, "began", 1)
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
        wait_for(server, "ended", 1)


def test_long_work_waits_for_a_new_request_and_not_for_other_long_work(monkeypatch):
    monkeypatch.setattr(traffic, "_PAUSE_SECONDS", 3600)
    monkeypatch.setattr(traffic, "LONG_SECONDS", 0)
    road = traffic.Traffic()
    with road.visit() as give_way, road.visit():
        monkeypatch.setattr(traffic, "LONG_SECONDS", 3600)
        long_work = threading.Thread(target=give_way, daemon=True)
        with road.visit() as new_gives_way:
            new_gives_way()
            long_work.start()
            long_work.join(0.2)
            assert long_work.is_alive()
        long_work.join(60)
        assert not long_work.is_alive()


def test_scripts_are_served_as_scripts_whatever_the_machine_calls_them():
    for ending in (".js", ".css"):
        mimetypes.add_type("text/plain", ending)
    client = WsgiClient(create_application())
    kinds = {
        "/assets/scheduler.js": "text/javascript",
        "/assets/frame.css": "text/css",
        "/_dash-component-suites/dash/dcc/dash_core_components.js": "text/javascript",
    }
    for address, kind in kinds.items():
        with client.get(address) as response:
            assert response.mimetype == kind
