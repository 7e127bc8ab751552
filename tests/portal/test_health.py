from django.db import OperationalError


def test_without_a_worker_the_server_is_degraded_but_up(client, db):
    response = client.get("/health/")
    assert response.status_code == 200
    assert response.json() == {"status": "degraded", "database": True, "broker": True, "workers": 0}


def test_without_the_database_it_is_down(client, monkeypatch):
    def fail():
        raise OperationalError("connection refused")

    monkeypatch.setattr("portal.health.live_workers", fail)
    assert client.get("/health/").status_code == 503
