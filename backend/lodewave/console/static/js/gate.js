// The forms that sign in and set a password.
const form = document.querySelector("form");
const notice = form.querySelector(".notice");

function refuse(reason) {
  notice.textContent = `${reason[0].toUpperCase()}${reason.slice(1)}.`;
  notice.hidden = false;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { route, then } = form.dataset;
  const body = { ...Object.fromEntries(new FormData(form)), ...(then && { code: location.hash.slice(1) }) };
  try {
    const headers = { "Content-Type": "application/json" };
    const reply = await fetch(route, { method: "POST", headers, body: JSON.stringify(body) });
    if (!reply.ok) refuse((await reply.json()).detail);
    else if (then) location.replace(then);
    else location.reload();
  } catch {
    refuse("the server does not answer; check that it is running");
  }
});
