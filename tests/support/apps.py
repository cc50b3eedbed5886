"""The web application, for the many tests that each need their own."""

from lodewave.api.app import create_app

_api_routes = []


def app_with_shared_routes(database, **options):
    """FastAPI takes longer to prepare the API's routes than most tests take to run, and they hold no state.

    The pages, which follow /healthz, do hold some and stay the app's own.
    """
    app = create_app(database, **options)
    routes = app.router.routes
    count = [getattr(route, "path", None) for route in routes].index("/healthz")
    first = next(at for at, route in enumerate(routes) if getattr(route, "path", None) != app.openapi_url)
    if not _api_routes:
        _api_routes.extend(routes[first:count])
    routes[first:count] = _api_routes
    return app
