"""Output as a folder of shards. Each is written whole or not at all, and a rerun skips the finished ones."""

import hashlib
import json
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

from korpar.bulk.stream import Event, Numbered, Task, batches, collected
from korpar.bulk.workers import Workers
from korpar.errors import InputError
from korpar.outfile import replacing


def write_shards(
    task: Task,
    sentences: Iterable[Numbered],
    workers: Workers,
    folder: Path,
    suffix: str,
    size: int,
    settings: str,
) -> Iterator[Event]:
    """Write `part-00000.SUFFIX` and so on, and pass on every event but the output.

    A hidden receipt beside each shard holds its messages, and a digest of its sentences, of `settings`
    and of its content. A shard counts as finished only while that digest holds.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as the folder of shards: {error.strerror}") from None
    pending: deque[tuple[Path, str]] = deque()
    replayed: deque[Event] = deque()
    written = set()

    def unfinished() -> Iterator[list[Numbered]]:
        for index, batch in enumerate(batches(sentences, size, lambda: False)):
            shard, inputs = folder / f"part-{index:05d}.{suffix}", ascii((settings, task, batch))
            written.add(shard)
            if (messages := _messages(shard, inputs)) is None:
                pending.append((shard, inputs))
                yield batch
            else:
                replayed.extend([*messages, *[Event("done")] * len(batch)])

    for events in workers.map(collected(task), unfinished()):
        shard, inputs = pending.popleft()
        content = "".join(text for kind, text in events if kind == "output").encode(errors="backslashreplace")
        messages = [event for event in events if event.kind in ("note", "error")]
        with replacing(shard) as stream:
            stream.write(content)
        with replacing(_receipt(shard)) as stream:
            stream.write(json.dumps({"digest": _digest(inputs, content), "messages": messages}).encode())
        while replayed:
            yield replayed.popleft()
        yield from (event for event in events if event.kind != "output")
    yield from replayed
    if stale := sorted(set(folder.glob(f"part-*.{suffix}")) - written):
        yield Event(
            "note", f"{stale[0]} and {len(stale) - 1} more shards are left from another input; remove them"
        )


def _receipt(shard: Path) -> Path:
    return shard.with_name(f".{shard.name}.done")


def _digest(inputs: str, content: bytes) -> str:
    return hashlib.sha256(inputs.encode() + content).hexdigest()


def _messages(shard: Path, inputs: str) -> list[Event] | None:
    """The messages of a finished shard; None if it has to be written."""
    try:
        receipt = json.loads(_receipt(shard).read_bytes())
        if receipt["digest"] == _digest(inputs, shard.read_bytes()):
            return [Event(*message) for message in receipt["messages"]]
    except (OSError, ValueError, LookupError, TypeError):
        pass
    return None
