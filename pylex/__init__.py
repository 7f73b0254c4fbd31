"""lex for Python: from the text of a .l file to a fast, standalone scanner."""

from lexyacc._api.lazy import offer_names as _offer_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pylex._api import *  # noqa: F403

    __version__: str
else:
    _offer_names(globals())
