"""Broker URLs as people write them, against a private Redis."""

from laycan.app.broker import Broker
from laycan.app.settings import Settings
from tests.support.services import Service, private_redis
from tests.support.stored import ONE_CARGO


def fault(url):
    return Broker(Settings(broker_url=url)).fault()


def test_a_certificate_is_checked_unless_that_is_turned_off_by_name():
    with private_redis(tls=True) as redis:
        trusted = f"{redis.tls_url}?ssl_ca_certs={redis.certificate}"
        assert "certificate" in fault(redis.tls_url)
        assert "certificate" in fault(trusted.replace("localhost", "127.0.0.1"))
        assert fault(trusted) is None
        assert fault(f"{redis.tls_url}?ssl_cert_reqs=none") is None


def test_a_worker_takes_jobs_over_tls_with_a_timeout_and_a_semicolon_in_its_url(tmp_path):
    with private_redis(password="front-half;back+half", tls=True) as redis:
        url = f"{redis.tls_url}?socket_timeout=5&ssl_ca_certs={redis.certificate}"
        with Service(tmp_path, broker_url=url, log_level="debug") as service:
            service.start("worker")
            service.serve()
            service.wait_for(service.submit(ONE_CARGO, iterations=10), status="succeeded")
            assert service.start("worker", "--check").wait(120) == 0
            assert service.start("worker", "--check", broker_url=url.replace("back", "wrong")).wait(120) == 1
            assert "refuses the password" in service.log
            assert len(service.events("worker_started")) == 1
            assert "half" not in service.log
