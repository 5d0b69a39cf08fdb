import pytest
from shared_stock import without_fragility


@pytest.fixture(scope="module", autouse=True)
def one_stock_study():
    """Lesson 11 gets the shared study. In tests/browser the lesson builds its own."""

    def stock_study(**options):
        assert options == {"fragility": False, "progress": False}, "The shared study has other options."
        return without_fragility()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pounding_kit.studies.stock_study", stock_study)
        yield
