"""Handlers for `page.route` that fail as a bad network does."""


def lose_writes(route):
    if route.request.method == "GET":
        route.continue_()
    else:
        route.abort()


def lose_response(api):
    """The request arrives, through the same facilitator's `api`, and the page never hears so."""

    def handle(route):
        request = route.request
        if request.method == "GET":
            route.continue_()
            return
        headers = {name: request.headers[name] for name in ("content-type", "idempotency-key")}
        path = request.url.partition("/api/v1")[2]
        api.put(path, content=request.post_data_buffer, headers=headers).raise_for_status()
        route.abort()

    return handle
