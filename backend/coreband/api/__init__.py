"""HTTP only: routes, request shapes, who is calling, and the event stream."""
