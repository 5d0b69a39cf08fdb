"""The dashboards, and the pieces that lessons build their own small ones from."""

from ..teaching.own_code import bring
from ..teaching.self_check import check
from .animation import Animation
from .controls import checkbox, log_slider, menu, slider
from .lesson import explore, source
from .pages.capacity import capacity_dashboard
from .pages.design.page import design_dashboard
from .pages.index import index_dashboard
from .pages.pounding.page import pounding_dashboard
from .pages.records.page import records_dashboard
from .plot import Plot
from .prediction import predict, reveal

__all__ = [
    "Animation",
    "Plot",
    "bring",
    "capacity_dashboard",
    "check",
    "checkbox",
    "design_dashboard",
    "explore",
    "index_dashboard",
    "log_slider",
    "menu",
    "predict",
    "reveal",
    "slider",
    "source",
    "pounding_dashboard",
    "records_dashboard",
]
