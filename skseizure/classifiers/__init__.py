"""Classifiers that scikit-learn lacks."""

from ._cautious import CautiousClassifier

__all__ = ["CautiousClassifier"]
