"""Errors whose message is written for the user. Any other exception is a bug."""

from windapp.base.notes import Action


class WindappError(ValueError):
    """Bad input. The message names the file, the place and the cause."""

    def __init__(self, message: str, *actions: Action) -> None:
        super().__init__(message)
        self.actions = actions


class MissingInput(WindappError):
    """An analysis lacks an input, such as a second height. Nothing is wrong with the data."""
