"""The incomplete gamma and beta functions, as the two tails of a distribution.

Each region gives one tail, as exp(log)·ratio, and the other is 1 minus that. The "density" is that of ln x, or for the
beta distribution of ln(x/y) with y = 1 − x. Its logarithm has the slope a − x, or a·y − b·x, which is called the gap.
It is the λ of DiDonato and Morris (1992). docs/methods.md has the bibliography.
"""
