"""yacc for Python. The names in `__all__` are public; see docs/api.md."""

from lexyacc._api.lazy import offer_names as _offer_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pyacc._api import *  # noqa: F403

    __version__: str
else:
    _offer_names(globals())
