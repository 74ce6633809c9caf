"""From a table of features to a smaller one."""

from ._agrm import AGRMSelector
from ._fisher import fisher_score
from ._groupwise_pca import GroupwisePCA
from ._wrapper import WrapperSelector

__all__ = ["AGRMSelector", "GroupwisePCA", "WrapperSelector", "fisher_score"]
