"""Results as moving buildings. The kernel sends the motion once; the browser plays it."""

from collections.abc import Mapping, Sequence
from typing import Any

import traitlets

from ..checks import InputError
from ..plots.scene import scene_figure
from ..plots.still import Picture, figure_picture
from ..solver import Result
from .film import film_of, hinge_loop
from .page import Listener, new_id, script
from .still import LeavesPicture

_PARTS = ("pen", "film", "layout", "building", "plan", "struck", "scene", "caption", "loop")


class Animation(LeavesPicture, Listener):
    """Results as moving buildings: one scene for each result, side by side and in step.

    The sway and the gap are magnified by one factor, so that they can be seen. A story chain is drawn as
    floors on three columns, and a story that has yielded is hatched. A building with frames is drawn as its
    most damaged frame along the row. Each hinge appears when it yields, and a click on it shows its loop.
    Buildings with a plan are also seen from above.

    Parameters
    ----------
    scenes : mapping of str to Result, optional
        Each scene's title and its result. The results need their histories, which `simulate` keeps by
        default. Without `scenes`, the animation is empty until `show` is called.

    Attributes
    ----------
    clock : str
        The name of this animation's time. Give it to a `Plot` for a cursor that follows the animation.

    Examples
    --------
    >>> import pounding_kit as pk
    >>> from pounding_kit.plots.pounding import ground_figure
    >>> from pounding_kit.widgets import Animation, Plot
    >>> result = pk.simulate(pk.paper_pair().without_dampers())
    >>> animation = Animation({"Fixed-base": result})
    >>> plot = Plot(ground_figure(result), clock=animation.clock)
    """

    _esm = script("catch_up", "clock", "save", *(f"scene/{part}" for part in _PARTS), "animation")
    film = traitlets.Dict().tag(sync=True)
    clock = traitlets.Unicode("").tag(sync=True)

    def __init__(self, scenes: Mapping[str, Result] | None = None) -> None:
        super().__init__(clock=new_id())
        self._scenes: Mapping[str, Result] = {}
        if scenes:
            self.show(scenes)

    def show(self, scenes: Mapping[str, Result]) -> None:
        """Replace the scenes, in every place where this animation is shown.

        Parameters
        ----------
        scenes : mapping of str to Result
            Each scene's title and its result, with its histories. Give at least one.
        """
        if not scenes or not all(len(result.buildings[0].displacement_mm) for result in scenes.values()):
            raise InputError("An animation needs a result with its histories. Leave out histories=False.")
        self._scenes = dict(scenes)
        self.film = film_of(self._scenes)

    def picture(self) -> Picture:
        """The scenes at their hardest impact, as a still picture."""
        if not self._scenes:
            return Picture("", 0)
        return figure_picture(scene_figure(self._scenes, self.film["width_m"], self.film["magnification"]))

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[bytes]) -> None:
        """Send the loop of the hinge that the browser asks for. A hinge that is gone has an empty answer."""
        about, histories = hinge_loop(list(self._scenes.values()), **message["hinge"])
        self.send({"request": message["request"], **about}, histories)
