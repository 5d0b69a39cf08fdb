"""What the widgets need of a Jupyter kernel. This runs in the browser, inside static/worker.js."""

import asyncio
import json
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import comm

from ..widgets.page import new_id
from ..widgets.pages.pounding.page import pounding_dashboard
from .calling import use_wasm
from .pack import pack

# It hears a message's kind, its widget, its data as JSON, and its buffers.
Post = Callable[[str, str, str, list[bytes]], object]


class Kernel:
    """Makes the dashboard, and carries its widgets' messages.

    The dashboard opens in the same state at each visit. So the build records that state, the page shows the
    recording at once, and `post` hears only what happens afterwards.
    """

    def __init__(self, wasm: Mapping[str, Callable[[int], int]], post: Post) -> None:
        use_wasm(wasm)
        self.post: Post = lambda *_: None
        comm.create_comm = partial(_Line, self)  # the hook that the comm package gives to a kernel
        self._page_id = pounding_dashboard().model_id
        self.post = post

    def recording(self) -> bytes:
        """The state of every widget, as a pack with each buffer in a file of its own."""
        files: dict[str, bytes] = {}
        widgets = []

        def record(_: str, widget: str, data: str, buffers: list[bytes]) -> None:
            widgets.append((widget, json.loads(data), len(buffers)))
            files.update({f"{widget}.{i}": part for i, part in enumerate(buffers)})

        self.post = record
        for line in comm.get_comm_manager().comms.values():
            line.handle_msg({"content": {"data": {"method": "request_state"}}})
        return pack({"opening": json.dumps({"page": self._page_id, "widgets": widgets}).encode(), **files})

    async def receive(self, widget: str, data: str, buffers: Sequence[Any]) -> None:
        """Act on a message from the page, and end when the work that it causes is done."""
        if line := comm.get_comm_manager().get_comm(widget):
            parts = [part.to_memoryview() for part in buffers]
            line.handle_msg({"content": {"data": json.loads(data)}, "buffers": parts})
        await asyncio.sleep(0)  # the runner's job has its turn


class _Line(comm.base_comm.BaseComm):
    """One widget's line to its other half in the page."""

    def __init__(self, kernel: Kernel, comm_id: str | None = None, **options: Any) -> None:
        self._kernel = kernel
        super().__init__(comm_id=comm_id or new_id(), **options)

    def publish_msg(
        self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **_: Any
    ) -> None:
        self._kernel.post(msg_type, self.comm_id, json.dumps(data), [bytes(part) for part in buffers or ()])
