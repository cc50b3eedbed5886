from tests.support.uploads import upload


def test_a_viewer_reads_until_its_token_is_revoked(admin, connect, phone):
    session = upload(phone)
    made = admin.post("/accounts", json={"name": "Night desk"}).json()
    path = f"/accounts/{made['id']}"
    first, second = connect(made["token"]), connect(admin.post(f"{path}/tokens").json()["token"])
    assert (first.get(session).status_code, first.delete(session).status_code) == (200, 403)
    assert made["token"] not in admin.get("/accounts").text

    assert [admin.delete(f"{path}/tokens/{made['token_id']}").status_code for _ in range(2)] == [204, 404]
    assert (first.get(session).status_code, second.get(session).status_code) == (401, 200)
    assert [len(account["tokens"]) for account in admin.get("/accounts").json()] == [1]
    assert (admin.delete(path).status_code, second.get(session).status_code) == (204, 401)


def test_an_account_needs_a_free_name_and_a_persons_role(admin, connect):
    deputy = connect(admin.post("/accounts", json={"name": "Ada", "role": "admin"}).json()["token"])
    assert deputy.post("/accounts", json={"name": "Ada"}).status_code == 409
    assert deputy.post("/accounts", json={"name": "Bo", "role": "receiver"}).status_code == 422
    assert deputy.post("/accounts", json={"name": ""}).status_code == 422
