"""From a table of features to a smaller one."""

from skseizure.selection._agrm import AGRMSelector
from skseizure.selection._fisher import fisher_score
from skseizure.selection._groupwise_pca import GroupwisePCA
from skseizure.selection._wrapper import WrapperSelector

__all__ = ["AGRMSelector", "GroupwisePCA", "WrapperSelector", "fisher_score"]
