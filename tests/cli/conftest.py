from tests.workflow.conftest import _issued, _marked, issued, marked, room

__all__ = ["_issued", "_marked", "issued", "marked", "room"]
