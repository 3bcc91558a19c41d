"""The paper's sums as files. From the two for the gamma kernel the runtime forms Φ and Φ′."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import gmpy2

from ..measurement.residual import rounded_up
from ..paper import Row, epsilons
from ..precision import STORED_DIGITS, working_digits
from ..sums.sumfile import terms_as_text

SIGNIFICAND_BITS = {"double": 53, "quad": 113}


def sum_table(row: Row) -> dict[str, Any]:
    terms, residual = row.solve(), row.residual()
    with working_digits(STORED_DIGITS):
        fields = {"target": row.target, "params": row.params, **residual.goal.description()}
        fields |= {
            "error": rounded_up(residual.measure(terms)),
            "nodes": asdict(row.layout),
            "error_after_rounding": {},
        }
        for name, bits in SIGNIFICAND_BITS.items():
            rounded = [(gmpy2.mpc(c, precision=bits), gmpy2.mpc(rate, precision=bits)) for c, rate in terms]
            fields["error_after_rounding"][name] = rounded_up(residual.measure(rounded))
        if residual.goal.norm == "eta":
            fields["epsilon_1"], fields["epsilon_2"] = (float(f"{value:.2e}") for value in epsilons(row, terms))
    return fields | {"terms": terms_as_text(terms)}
