// Swagger UI, which uses the console's sign-in if there is one.
let csrfToken;

SwaggerUIBundle({
  url: "/openapi.json",
  dom_id: "#routes",
  validatorUrl: null,
  docExpansion: "list",
  defaultModelsExpandDepth: 0,
  async requestInterceptor(request) {
    if (request.method && request.method !== "GET" && !request.headers.Authorization) {
      csrfToken ??= (await (await fetch("/api/v1/me")).json()).csrf_token;
      request.headers["X-CSRF-Token"] = csrfToken ?? "";
    }
    return request;
  },
});
