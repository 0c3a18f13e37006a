"""The entry point: a command, or else the window."""

import io
import os
import sys
from collections.abc import Sequence

from windapp.base.errors import WindappError
from windapp.base.log import log_unexpected

BAD_INPUT = 2
_BUG = 1
_INTERRUPTED = 130
_COMMANDS = ("inspect", "fit", "assess", "report", "export", "self-test")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    _prepare_streams()
    try:
        if words and (words[0] in _COMMANDS or any(word.startswith("-") for word in words)):
            from windapp.cli.arguments import parser

            options = parser().parse_args(words)
            status = options.run(options) or 0
            sys.stdout.flush()
            return status
        from windapp.cli.window import open_window

        return open_window(words)
    except WindappError as error:
        print(f"windapp: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has left, as `head` does. Python's last flush must not complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        print(f"windapp: {log_unexpected(error)}", file=sys.stderr)
        return _BUG


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program on Windows
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows has a code page that lacks some of the symbols printed.
            stream.reconfigure(errors="backslashreplace" if name == "stderr" else "replace")
