// People's accounts and tokens, and one's own password.
import { get, me, post, put, remove } from "../api.js";
import { fill, h, load } from "../dom.js";
import { time } from "../format.js";
import { ask, confirm, field, form, tell } from "../forms.js";
import { badge, button, card, copyable, heading, loaded, row, table, toast } from "../ui.js";
import { nothing } from "./admin/parts.js";

const ROLES = { viewer: "Viewer", admin: "Administrator" };

function showToken({ name, token }) {
  return tell(`Token for ${name}`, [
    h("p", "Copy it now: it is shown only this once."),
    copyable(token),
    h(
      "p",
      "A program sends it as ",
      h("code", "Authorization: Bearer …"),
      ". The commands read it from ",
      h("code", "LODEWAVE_TOKEN"),
      ".",
    ),
  ]);
}

async function showPasswordLink({ id, name }) {
  const { code, expires_at } = await post(`/accounts/${id}/password-link`);
  // Another person's browser cannot reach this machine's loopback address.
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  await tell(`Password link for ${name}`, [
    h(
      "p",
      "Whoever opens this link sets the account's password and is signed in. It works once, until ",
      time(expires_at),
      ", and replaces any earlier link.",
    ),
    copyable(`${(isLocal && me.phone_urls[0]) || location.origin}/welcome#${code}`),
    isLocal &&
      !me.phone_urls.length &&
      nothing("It works only on this machine. For others, start the server with ", h("code", "--host 0.0.0.0"), "."),
  ]);
}

async function addAccount(refresh) {
  const content = [
    field("Name", "name", { required: true, autocomplete: "off" }),
    field("Role", "role", {
      choices: Object.entries(ROLES),
      hint: "A viewer can read everything but the accounts, and change nothing.",
    }),
    field("For", "use", {
      choices: [
        ["person", "A person: a password link"],
        ["program", "A program: a token"],
      ],
    }),
  ];
  const account = await ask("Add an account", content, "Add", async ({ use, ...wanted }) => ({
    use,
    ...(await post("/accounts", wanted)),
  }));
  if (!account) return;
  try {
    // Every account starts with a token. One that nobody will see should not stay in force.
    if (account.use === "person") await remove(`/accounts/${account.id}/tokens/${account.token_id}`);
  } finally {
    await refresh();
  }
  await (account.use === "person" ? showPasswordLink : showToken)(account);
}

function accountCard(account, refresh) {
  const [path, isOwn] = [`/accounts/${account.id}`, account.id === me.account_id];
  async function addToken() {
    await showToken(await post(`${path}/tokens`));
    await refresh();
  }
  async function revoke({ id }) {
    if (
      await confirm(`Revoke token ${id}?`, "Whatever uses it is shut out at once.", "Revoke", () =>
        remove(`${path}/tokens/${id}`),
      )
    )
      await refresh();
  }
  async function erase() {
    const consequence = "It is signed out everywhere, and its tokens stop working. This cannot be undone.";
    if (await confirm(`Delete ${account.name}?`, consequence, "Delete", () => remove(path))) await refresh();
  }
  const columns = [
    ["Token's id", ({ id }) => h("code", id)],
    ["Made", ({ created_at }) => time(created_at), "wide-only"],
    ["", (token) => button("Revoke", () => revoke(token), "small danger"), "number"],
  ];
  return card(
    [account.name, " ", badge(ROLES[account.role] ?? account.role), " ", isOwn && badge("you", "good")],
    h(
      "div",
      { class: "stack" },
      account.tokens.length > 0 && table(columns, account.tokens),
      row(
        button("New token", addToken, "small"),
        button("Password link", () => showPasswordLink(account), "small"),
        !isOwn && button("Delete", erase, "small danger"),
      ),
    ),
  );
}

function passwordCard() {
  const secret = (label, name, autocomplete, more) =>
    field(label, name, { type: "password", required: true, autocomplete, ...more });
  async function change({ again, ...passwords }) {
    if (again !== passwords.new) throw new Error("the two new passwords differ");
    await put("/me/password", passwords);
    // The cookie is new, and with it the CSRF token.
    Object.assign(me, await get("/me"));
    changing.reset();
    toast("Password changed. Your other browsers are signed out.");
  }
  const changing = form(
    [
      h("input", { hidden: true, autocomplete: "username", value: me.name }),
      secret("Present password", "old", "current-password"),
      secret("New password", "new", "new-password"),
      secret("New password again", "again", "new-password"),
    ],
    "Change password",
    change,
    { kind: "" },
  );
  return card("Your password", h("div", { class: "short-form" }, changing));
}

export default async function show(page) {
  await load("/static/css/admin.css");
  if (!me.isAdmin) {
    fill(
      page.root,
      heading("Your account", `${me.name} can look at everything, and change nothing but this password.`),
      passwordCard(),
    );
    return;
  }
  const list = loaded(async () => {
    const accounts = await get("/accounts", {}, page.signal);
    return h(
      "div",
      { class: "stack" },
      accounts.map((account) => accountCard(account, list.refresh)),
    );
  });
  fill(
    page.root,
    heading(
      "Accounts",
      "People sign in with a password. Programs use a token.",
      button("Add an account", () => addAccount(list.refresh), "primary"),
    ),
    h("div", { class: "columns" }, list, passwordCard()),
  );
}
