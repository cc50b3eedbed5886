"""Sending a job's files and options to a server, from a command line like the analysis's own."""

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from lodewave.analyses.options import MAX_FILE_BYTES
from lodewave.cli.admin.asking import with_query
from lodewave.cli.admin.shared import Found, call, patient
from lodewave.cli.output import report_failure, working
from lodewave_core import Client, InputError, ServerError


def parse_arguments(form: Found, words: Sequence[str]) -> tuple[list[Path], Found]:
    """The files and the options, as the server describes those of the analysis. A file option is a Path."""
    known = {f"--{one['name'].replace('_', '-')}": one for one in form["options"]}
    files, options, rest = [], Found(), iter(words)
    for word in rest:
        flag, joined, text = word.partition("=")
        if not word.startswith("--"):
            files.append(Path(word))
        elif flag not in known and flag != "--seed":
            raise InputError(f"{form['name']} has no option {flag}; it has {', '.join(known)}")
        elif flag in known and known[flag]["type"] == "flag":
            if joined:
                raise InputError(f"{flag} takes no value")
            options[known[flag]["name"]] = True
        elif (given := text if joined else next(rest, None)) is None:
            raise InputError(f"{flag} needs a value")
        elif option := known.get(flag):
            value, name = _typed(flag, option["type"], given), option["name"]
            options[name] = [*options.get(name, ()), value] if option["many"] else value
    if not files:
        raise InputError(f"name the files to analyse: `lodewave admin analyse {form['name']} FILE...`")
    return files, options


def upload_all(client: Client, files: Sequence[Path], *, with_captures: bool) -> tuple[list[str], bool]:
    """The ids of the files and of their scenes' captures, and whether every file could be sent."""
    ids: list[str] = []
    named: dict[Path, None] = {}
    for file in files:
        try:
            uploaded = upload(client, file)
        except (InputError, OSError) as error:
            report_failure(error, file)
            continue
        ids.append(uploaded["id"])
        if with_captures:
            named |= dict.fromkeys(file.parent / name for name in _captures(file, uploaded))
    complete = len(ids) == len(files)
    # A capture that is missing is the job's to report, under its scene's name.
    return ids + [upload(client, one)["id"] for one in named if one.is_file() and one not in files], complete


def upload(client: Client, file: Path) -> Found:
    from lodewave_core.text import TextFile

    name = "".join(letter if letter.isprintable() else "?" for letter in str(file))
    with working(f"Uploading {file}"), _as_one_file(file) as path, TextFile.at(path).open_bytes() as content:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{file}: is larger than a server's limit of {MAX_FILE_BYTES // 2**30} GiB")
        try:
            uploaded: Found = call(patient(client), "POST", with_query("/files", name=name), content)
        except ServerError as error:
            raise ServerError(f"{file}: not uploaded: {error}", error.status) from error
    return uploaded


def _captures(file: Path, uploaded: Found) -> list[str]:
    """By the scene as it is here: a server does not get to say which files it is sent."""
    from lodewave.formats.scene import capture_names

    return capture_names(file) if uploaded["kind"] == "scene" else []


@contextlib.contextmanager
def _as_one_file(file: Path) -> Iterator[Path]:
    """A logging app's folder goes as a zip archive of what `walk` would read in it."""
    if not file.is_dir():
        yield file
        return
    import zipfile

    from lodewave.formats.bundle import open_files

    with tempfile.TemporaryDirectory() as folder, open_files(file) as members:
        with zipfile.ZipFile(path := Path(folder, "folder.zip"), "w", strict_timestamps=False) as archive:
            for member in members:
                archive.write(member.name, Path(member.name).relative_to(file))
        yield path


def _typed(flag: str, kind: str, text: str) -> object:
    try:
        return {"number": float, "integer": int, "file": Path}.get(kind, str)(text)
    except ValueError:
        raise InputError(f"{flag} {text}: give {'a whole' if kind == 'integer' else 'a'} number") from None
