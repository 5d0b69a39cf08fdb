"""What the widgets need of a Jupyter kernel. This runs in the browser, inside static/worker.js."""

import asyncio
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import comm

from ..widgets.page import new_id
from ..widgets.pages.pounding.page import pounding_dashboard
from .calling import use_wasm
from .pack import pack

Post = Callable[
    [str, str, str, list[bytes]], object
]  # a message's kind, its widget, its JSON and its buffers


class Kernel:
    """Makes the dashboard, and carries its widgets' messages.

    The messages that first draw the page are the same at each visit. So the build records them, the page
    shows that recording at once, and `post` hears only what follows them.
    """

    def __init__(self, wasm: Mapping[str, Callable[[int], int]], post: Post) -> None:
        use_wasm(wasm)
        self._opening: list[tuple[str, str, Any, list[bytes]]] = []
        self._post: Post | None = None
        comm.create_comm = self._new_comm  # the hook that the comm package gives to a kernel
        self._page_id = pounding_dashboard().model_id
        self._post = post

    def recording(self) -> bytes:
        """The opening messages, as a pack with each buffer in a file of its own."""
        messages = [(kind, widget, data, len(buffers)) for kind, widget, data, buffers in self._opening]
        files = {
            f"{i}.{j}": part
            for i, (*_, buffers) in enumerate(self._opening)
            for j, part in enumerate(buffers)
        }
        return pack({"opening": json.dumps({"page": self._page_id, "messages": messages}).encode(), **files})

    async def receive(self, widget: str, data: str, buffers: Sequence[Any]) -> None:
        """Act on a message from the page, and end when the work that it causes is done."""
        message = {
            "content": {"data": json.loads(data)},
            "buffers": [part.to_memoryview() for part in buffers],
        }
        if listener := comm.get_comm_manager().get_comm(widget):
            listener.handle_msg(message)
        await asyncio.sleep(0)  # the runner's job has its turn

    def _new_comm(self, comm_id: str | None = None, **options: Any) -> comm.base_comm.BaseComm:
        return _Line(self._publish, comm_id=comm_id or new_id(), **options)

    def _publish(self, kind: str, widget: str, data: Any, buffers: list[bytes]) -> None:
        if self._post:
            self._post(kind, widget, json.dumps(data), buffers)
        else:
            self._opening.append((kind, widget, data, buffers))


class _Line(comm.base_comm.BaseComm):
    """One widget's line to its other half in the page."""

    def __init__(self, publish: Callable[[str, str, Any, list[bytes]], None], **options: Any) -> None:
        self._publish = publish
        super().__init__(**options)

    def publish_msg(
        self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **_: Any
    ) -> None:
        self._publish(msg_type, self.comm_id, data, [bytes(part) for part in buffers or ()])
