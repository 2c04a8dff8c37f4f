import json
import math
import os
import socket
import threading
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import yaml
from conftest import ROOT, replica, run, running

CLIENTS, REQUESTS_EACH = 8, 400
HARDER = (ROOT / "examples/harder.ml").read_bytes()
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def test_the_compose_file_is_valid_and_bounded():
    services = yaml.safe_load(run("docker-compose", "config", cwd=ROOT))["services"]
    assert services["inhabit"]["deploy"]["replicas"] == 3
    for service in services.values():
        assert service["healthcheck"]["test"] and service["deploy"]["resources"]["limits"]["memory"]


def test_the_compose_file_and_the_manual_agree_with_the_bound_on_memory(monkeypatch):
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["inhabit"]
    for name, value in service["environment"].items():
        monkeypatch.setenv(name, value)
    with replica() as (_, url):
        mebibytes = total(url, "inhabit_memory_bound_bytes") // 2**20
    assert service["deploy"]["resources"]["limits"]["memory"] == f"{math.ceil(mebibytes / 1024)}G"
    assert f"**{mebibytes:,} MiB**" in (ROOT / "docs/operations.md").read_text()


def test_promtool_accepts_the_metrics(url):
    assert ask(f"{url}/check", HARDER).status == 200
    assert run("promtool", "check", "metrics", input=ask(f"{url}/metrics").read().decode()) == ""


def ask(url, body=None, headers=None):
    """The response, whatever its status."""
    try:
        return DIRECT.open(urllib.request.Request(url, body, headers or {}), timeout=60)
    except urllib.error.HTTPError as refusal:
        return refusal


def refused(response):
    """The status, code and message of a problem."""
    assert response.headers["Content-Type"] == "application/problem+json"
    problem = json.load(response)
    assert problem["status"] == response.status
    return response.status, problem["errors"][0]["code"], problem["errors"][0]["message"]


def total(url, metric):
    lines = ask(f"{url}/metrics").read().decode().splitlines()
    return sum(int(line.split()[-1]) for line in lines if line.startswith(metric))


def served(url):
    return total(url, "inhabit_verdicts_total")


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def nginx_config(directory, port, replicas):
    site = (ROOT / "deploy/inhabit.conf.template").read_text()
    site = site.replace("${INHABIT_PROXY_LISTEN}", f"127.0.0.1:{port}")
    servers = " ".join(f"server {url.removeprefix('http://')} max_fails=0;" for url in replicas)
    temporary = " ".join(f"{kind}_temp_path {kind};" for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
    http = f"access_log off; {temporary}\n{site.replace('${INHABIT_REPLICAS}', servers)}"
    (directory / "nginx.conf").write_text(f"daemon off; pid pid; error_log log; events {{}} http {{ {http} }}")
    return directory / "nginx.conf"


@contextmanager
def proxy(directory, replicas):
    with socket.create_server(("127.0.0.1", 0)) as reserved:
        port = reserved.getsockname()[1]
    # Started as root, nginx's workers would be a user that cannot write large bodies to this directory.
    user = ["-g", "user root;"] if os.geteuid() == 0 else []
    with running("nginx", "-p", directory, "-e", "log", *user, "-c", nginx_config(directory, port, replicas)):
        wait_until(lambda: is_listening(port))
        yield f"http://127.0.0.1:{port}"


@contextmanager
def failing_replica(received, status):
    """Adds each body to `received`. Answers with `status`, or without one drops the connection, as if it had died."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(self.rfile.read(int(self.headers["Content-Length"])))
            if received[-1] == b"slow":
                time.sleep(1.1)
            if status:
                self.send_error(status)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def test_no_request_is_lost_when_a_replica_is_killed(tmp_path):
    def client(_):
        return sum(json.load(DIRECT.open(f"{front}/check", HARDER, 60))["ok"] for _ in range(REQUESTS_EACH))

    with (
        replica() as (doomed, first),
        replica() as (_, second),
        proxy(tmp_path, [first, second]) as front,
        ThreadPoolExecutor(CLIENTS) as clients,
    ):
        answered = clients.map(client, range(CLIENTS))
        wait_until(lambda: served(first) >= 200 and served(second) >= 200)
        doomed.kill()
        assert sum(answered) == CLIENTS * REQUESTS_EACH
    assert "upstream" in (tmp_path / "log").read_text(), "the replica died only after the load"


def test_a_request_is_not_lost_when_its_retry_meets_the_dying_replica(tmp_path, url):
    def die(listener):
        listener.accept()[0].close()
        with listener.accept()[0] as retry:
            retry.recv(1)
            listener.close()

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(1) as thread:
        listener.settimeout(60)
        death = thread.submit(die, listener)
        # The weight stands in for load, under which nginx favours the replica that has lost its connections.
        with proxy(tmp_path, [f"127.0.0.1:{listener.getsockname()[1]} weight=100", url]) as front:
            assert ask(f"{front}/check", HARDER).status == 200
        death.result()


@pytest.mark.parametrize(
    ("body", "most"), [(b"small", 2), (b"slow", 1), (b" " * 100_000, 1), ([b" " * 100_000], 1)], ids=range(4)
)
def test_a_request_that_kills_a_replica_spares_the_others(tmp_path, body, most):
    received = [[], [], []]
    with ExitStack() as stack:
        replicas = [stack.enter_context(failing_replica(bodies, None)) for bodies in received]
        front = stack.enter_context(proxy(tmp_path, replicas))
        assert refused(ask(f"{front}/check", body))[:2] == (502, "no_answer")
    assert 1 <= sum(map(bool, received)) <= most


def test_a_request_that_finds_a_replica_full_goes_to_another(tmp_path, url):
    received = []
    with failing_replica(received, 503) as full, proxy(tmp_path, [full, url]) as front:
        for body in (HARDER, HARDER + b" " * 200_000) * 2:
            assert json.load(ask(f"{front}/check", body))["ok"]
    assert received


def test_the_proxy_speaks_as_the_service_does(tmp_path):
    with replica() as (_, first), replica() as (_, second), proxy(tmp_path, [first, second]) as front:
        assert ask(f"{first}/check", HARDER).status == 200
        assert len({served(front) for _ in range(6)}) == 1

        def ids(own):
            return ask(f"{front}/check", HARDER, {"X-Request-Id": own}).headers.get_all("X-Request-Id")

        assert ids("build-42") == ["build-42"]
        assert [len(made_up) for made_up in ids("not plain")] == [32]

        assert "--max-body" in refused(ask(f"{front}/check", b" " * (2**24 + 1)))[2]
        for body in (b" " * 2**25, [b" " * 2**25]):
            assert refused(ask(f"{front}/check", body))[:2] == (413, "body_too_large")
