"""The errors that users see. Each message names the cause."""


class InputError(ValueError):
    """A file or a pasted text that cannot be read."""

    def __init__(
        self, cause: str, line: int | None = None, file: str | None = None, column: int | None = None
    ) -> None:
        super().__init__(cause, line, file, column)
        self.cause = cause
        self.line = line
        self.file = file
        self.column = column

    def in_file(self, file: str) -> "InputError":
        return InputError(self.cause, self.line, self.file or file, self.column)

    def __str__(self) -> str:
        place = f"line {self.line}, column {self.column}" if self.column else f"line {self.line}"
        parts = (self.file, self.line and place, self.cause)
        return ": ".join(str(part) for part in parts if part)


class ParameterError(ValueError):
    """An unknown algorithm, preset or parameter, or a value out of range."""


class CheckError(RuntimeError):
    """A solver's answer failed the independent check: a bug of ours, never of the input."""
