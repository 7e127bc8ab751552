import pytest

from wearwise import cores

V1 = {"cpu/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    "membership, files, quotas",
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, [1.5]),
        ("0::/", {"cpu.max": "max 100000\n"}, []),
        ("0::/a/b", {"a/b/cpu.max": "800000 100000", "a/cpu.max": "50000 25000"}, [8, 2]),
        ("4:memory:/x\n3:cpu,cpuacct:/docker/x", V1 | {"cpu/cpu.cfs_quota_us": "200000\n"}, [2]),
        ("3:cpu,cpuacct:/", V1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, []),
        (None, {}, []),
    ],
)
def test_the_quotas_of_control_groups_are_read(tmp_path, membership, files, quotas):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": membership} if membership else {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(cores.cpu_quotas(tmp_path)) == quotas


@pytest.mark.parametrize("quotas, usable", [([], 32), ([8, 2.5], 3), ([0.2], 1), ([64], 32)])
def test_the_smallest_quota_limits_the_cores(monkeypatch, quotas, usable):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(32), raising=False)
    monkeypatch.setattr(cores, "cpu_quotas", lambda: quotas)
    assert cores.usable_cores() == usable
