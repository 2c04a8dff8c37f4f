import json
import socket
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import yaml
from conftest import ROOT, replica, run, running

CLIENTS, REQUESTS_EACH = 8, 400
HARDER = (ROOT / "examples/harder.ml").read_bytes()
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def test_the_compose_file_is_valid_and_bounded():
    services = yaml.safe_load(run("docker-compose", "config", cwd=ROOT))["services"]
    assert services["inhabit"]["deploy"]["replicas"] == 2
    for service in services.values():
        assert service["healthcheck"]["test"] and service["deploy"]["resources"]["limits"]["memory"]


def served(url):
    metrics = DIRECT.open(f"{url}/metrics").read().decode()
    return sum(int(line.split()[-1]) for line in metrics.splitlines() if line.startswith("inhabit_verdicts_total"))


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


def test_no_request_is_lost_when_a_replica_is_killed(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as reserved:
        port = reserved.getsockname()[1]

    def client(_):
        answers = (json.load(DIRECT.open(f"http://127.0.0.1:{port}/check", HARDER, 60)) for _ in range(REQUESTS_EACH))
        return sum(answer["ok"] for answer in answers)

    with (
        replica() as (doomed, first),
        replica() as (_, second),
        running("nginx", "-p", tmp_path, "-e", "log", "-c", nginx_config(tmp_path, port, [first, second])),
        ThreadPoolExecutor(CLIENTS) as clients,
    ):
        wait_until(lambda: is_listening(port))
        answered = clients.map(client, range(CLIENTS))
        wait_until(lambda: served(first) >= 200 and served(second) >= 200)
        doomed.kill()
        assert sum(answered) == CLIENTS * REQUESTS_EACH
    assert "upstream" in (tmp_path / "log").read_text(), "the replica died only after the load"
