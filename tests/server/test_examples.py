from lodewave.services.examples import example_files


def test_every_example_gives_a_job_that_is_accepted(admin):
    listed = admin.get("/examples").json()
    assert {one["name"]: one["analysis"] for one in listed} == {
        one.name: one.command for one in example_files(0) if one.command
    }
    offers = {}
    for name in ("route-active.csv", "route-dominant.csv", "array.npz", "toa.toml"):
        offers[name] = offer = admin.post(f"/examples/{name}/files").json()
        job = admin.post("/jobs", json=offer | {"files": [one["id"] for one in offer["files"]]})
        assert job.status_code == 201, job.text
    assert offers["route-active.csv"]["options"] == {"carrier_hz": 5.24e9, "tilt": [25]}
    assert offers["route-dominant.csv"]["options"]["dominant"] is True
    scene, *captures = offers["toa.toml"]["files"]
    assert captures and [one["name"] for one in captures] == [f"simulated/{name}" for name in scene["names"]]
    assert admin.post("/examples/toa.toml/files").json() == offers["toa.toml"]
    assert admin.post("/examples/toa-truth.json/files").status_code == 404
