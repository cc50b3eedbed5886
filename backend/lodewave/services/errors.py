"""Why a service says no. The API gives each its status code; the message is for the user."""


class RefusedError(Exception):
    pass


class NotSignedInError(RefusedError):
    pass


class ForbiddenError(RefusedError):
    pass


class NotFoundError(RefusedError):
    pass


class ConflictError(RefusedError):
    pass


class DeletedError(RefusedError):
    pass


class TooManyAttemptsError(RefusedError):
    pass


class BusyError(RefusedError):
    pass
