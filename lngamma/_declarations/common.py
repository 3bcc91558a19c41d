"""The signatures, arguments and references that several declarations have in common."""

from .declaration import Parameter

# The order of the signatures decides the result type of mixed input, and is SciPy's.
UNARY = ("d->d", "D->D", "f->f", "F->F")
REAL = ("d->d", "f->f")
REAL_PAIR = ("dd->d", "ff->f")
REAL_TRIPLE = ("fff->f", "ddd->d")
BINARY = ("dd->d", "DD->D", "ff->f", "FF->F")

X = Parameter("x", "Any real number.")
Z = Parameter("z", "Any real or complex number.")

PAPER = """A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
    doi:10.1016/j.cam.2026.117756."""
KUZNETSOV = """A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
    J. Comput. Appl. Math. 411 (2022), 114270."""
DIDONATO_MORRIS = """A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
    incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373."""
TEMME = """N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
    SIAM J. Math. Anal. 10 (1979), 757-766."""
MINKA = 'T. P. Minka, "Estimating a Dirichlet distribution" (2000), appendix C.'


def dlmf(section: str) -> str:
    return f"NIST Digital Library of Mathematical Functions, §{section}, https://dlmf.nist.gov/{section}"
