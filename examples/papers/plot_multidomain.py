"""
Multi-domain features: 83 in seven groups
=========================================

Wang et al. (2017) gather features from the time, frequency, wavelet and non-linear domains, and
reduce each group to two principal components. See :doc:`/papers/multidomain`.

**Data:** Bonn, seizures (S) against all other sets.
"""

# %%
# The largest group describes the phase space of intrinsic mode functions: each is plotted against
# itself one sample later, and the size of that cloud is measured. Mind the scales.

import matplotlib.pyplot as plt
from sklearn.model_selection import GridSearchCV, StratifiedKFold

from skseizure.datasets import fetch_bonn
from skseizure.decompositions import emd
from skseizure.pipelines import make_multidomain

bonn = fetch_bonn(task="FNOZ-S")

fig, axes = plt.subplots(2, 3, figsize=(9, 5.6), layout="constrained")
for row, record, colour in zip(axes, ["F001", "S001"], ["#0072B2", "#D55E00"], strict=True):
    modes = emd(bonn.data[bonn.records == record][0])
    for ax, name in zip(row, ["IMF1", "IMF2", "IMF3"], strict=True):
        ax.plot(modes[name][:-1], modes[name][1:], color=colour, linewidth=0.3)
        ax.set(title=f"{record}, {name}", xlabel="x(t) (µV)", ylabel="x(t + 1) (µV)")
fig.suptitle(bonn.description)

# %%
# How good is each group alone? ``select__keep`` chooses groups, and None keeps them all. The
# features come from the cache after the first fit.

pipeline = make_multidomain(bonn.sfreq)
groups = list(dict.fromkeys(pipeline["select"].groups))
grid = {"select__keep": [*([group] for group in groups), None]}
folds = StratifiedKFold(5, shuffle=True, random_state=0)
results = GridSearchCV(pipeline, grid, cv=folds).fit(bonn.data, bonn.target).cv_results_

fig, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
accuracy, spread = 100 * results["mean_test_score"], 100 * results["std_test_score"]
ax.errorbar(accuracy, [*groups, "all groups"], xerr=spread, fmt="o")
ax.set_xlabel("Accuracy (%), mean and SD of 5 folds")
ax.invert_yaxis()
fig.suptitle(bonn.description)
plt.show()
