"""A scikit-learn style estimator over lists of tokens."""

from tokid.errors import import_extra

import_extra("sklearn", "sklearn")

from tokid.sklearn.estimator import Tagger  # noqa: E402

__all__ = ["Tagger"]
