"""The methods, by the name that a study gives as ``analysis.method``."""

from fastfrag.study.methods.base import Method
from fastfrag.study.methods.fitted.cloud import Cloud
from fastfrag.study.methods.fitted.ida import Ida
from fastfrag.study.methods.sampled.methods import Importance, MonteCarlo, Subset, Surrogate
from fastfrag.study.methods.stripes.method import Stripes

METHODS: dict[str, type[Method]] = {
    kind.name: kind for kind in (Surrogate, MonteCarlo, Importance, Subset, Cloud, Stripes, Ida)
}
#: The method that takes the place of one that samples, where the motions are records.
FOR_RECORDS: type[Method] = Cloud
