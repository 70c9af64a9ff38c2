"""What the report shows of the structure."""

from dataclasses import asdict

from fastfrag.results import MemberRow, Structure, VariableRow
from fastfrag.solvers.analysis import Pushover
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.curves import curve, listed
from fastfrag.units import G


def structure_summary(plan: Plan, pushover: Pushover | None) -> Structure:
    """The median model as lines and marks, and what is uncertain about it."""
    survey = plan.survey
    outline = {name: list(map(listed, parts)) for name, parts in asdict(survey.outline).items()}
    return Structure.model_validate(
        {
            **outline,
            "periods_s": survey.periods,
            "vertical_period_s": survey.vertical_period,
            "weight_n": survey.mass and G * survey.mass,
            "members": [MemberRow(**asdict(m)) for m in plan.study.structure.median.schedule()],
            "checks": list(map(asdict, plan.study.structure.median.design_checks())),
            "pushover": pushover and curve("pushover", pushover.roof_drift, pushover.base_shear),
            "variables": [
                VariableRow(
                    name=v.name,
                    per=v.per,
                    distribution=v.distribution.model_dump(exclude_none=True),
                )
                for v in plan.models.variables.each
            ],
        }
    )
